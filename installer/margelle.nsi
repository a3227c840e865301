; The Windows installer: for one user, with no administrator rights. installer/windows.py gives the definitions.

; NSIS for Windows has only 32-bit stubs, and a 64-bit Wine runs only 64-bit ones.
!if /FileExists "${NSISDIR}\Stubs\lzma_solid-amd64-unicode"
  Target amd64-unicode
!else
  Target x86-unicode
!endif

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include x64.nsh

!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Margelle"
!define EXTENSION "Software\Classes\.margelle"
!define TYPE "Margelle.Closing"
!define UNINSTALLER "uninstall-margelle.exe"
!define FAILED 2 ; the exit status that NSIS itself gives to a stopped installation

Name "Margelle"
OutFile "${SETUP}"
InstallDir "$LOCALAPPDATA\Programs\Margelle"
InstallDirRegKey HKCU "${ENTRY}" "InstallLocation"
RequestExecutionLevel user
ManifestDPIAware true
BrandingText "Margelle ${VERSION}"
AllowSkipFiles off
SetCompressor /SOLID lzma
SetCompressorDictSize 32

!ifdef SIGN
  !finalize '${SIGN} "%1"' = 0
  !uninstfinalize '${SIGN} "%1"' = 0
!endif

Var Previous ; the folder of the version that is already installed
Var Upgrading

!define MUI_ICON "${WORK}\margelle.ico"
!define MUI_UNICON "${WORK}\margelle.ico"
!define MUI_WELCOMEFINISHPAGE_BITMAP "${WORK}\side.bmp"
!define MUI_WELCOMEPAGE_TEXT "$(Welcome)"
!define MUI_FINISHPAGE_RUN "$INSTDIR\${WINDOW}"
!define MUI_UNCONFIRMPAGE_TEXT_TOP "$(Farewell)"

!insertmacro MUI_PAGE_WELCOME
!define MUI_PAGE_CUSTOMFUNCTION_PRE SkipWhenUpgrading
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES

; The installer speaks the language of Windows, or else the first of these.
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE French

LangString Welcome ${LANG_ENGLISH} "This installs Margelle ${VERSION} for you alone. It needs neither administrator \
rights nor a connection.$\n$\nIf Margelle is already installed, this version replaces it. Your closings and preferences \
stay as they are."
LangString Welcome ${LANG_FRENCH} "Margelle ${VERSION} va être installé pour votre seul compte, sans droits \
d’administrateur ni connexion.$\n$\nSi Margelle est déjà installé, cette version le remplace. Vos clôtures et vos \
préférences sont conservées."
LangString Farewell ${LANG_ENGLISH} "Margelle will be removed. Your closings stay, even those kept in this folder."
LangString Farewell ${LANG_FRENCH} "Margelle va être désinstallé. Vos clôtures sont conservées, même dans ce dossier."
LangString Running ${LANG_ENGLISH} "Margelle is open. Save your work and close it, then try again."
LangString Running ${LANG_FRENCH} "Margelle est ouvert. Enregistrez votre travail et fermez-le, puis réessayez."
LangString ReadOnly ${LANG_ENGLISH} "You may not write in $INSTDIR. Run the installer again and choose another folder."
LangString ReadOnly ${LANG_FRENCH} "Vous ne pouvez pas écrire dans $INSTDIR. Relancez l’installation et choisissez un \
autre dossier."
LangString NotRemoved ${LANG_ENGLISH} "The installed version could not be removed. Uninstall it, then try again."
LangString NotRemoved ${LANG_FRENCH} "La version installée n’a pas pu être retirée. Désinstallez-la, puis réessayez."
LangString OldWindows ${LANG_ENGLISH} "Margelle needs a 64-bit Windows 10 (version 1809) or later."
LangString OldWindows ${LANG_FRENCH} "Margelle demande Windows 10 (version 1809) ou plus récent, en 64 bits."
LangString Closing ${LANG_ENGLISH} "Margelle closing"
LangString Closing ${LANG_FRENCH} "Clôture Margelle"
LangString Purpose ${LANG_ENGLISH} "The Solvency II closing of a small mutual"
LangString Purpose ${LANG_FRENCH} "La clôture Solvabilité II d’une petite mutuelle"

VIProductVersion "${NUMBERS}"
!macro Describe LANGUAGE DESCRIPTION
  VIAddVersionKey /LANG=${LANGUAGE} ProductName "Margelle"
  VIAddVersionKey /LANG=${LANGUAGE} CompanyName "Margelle"
  VIAddVersionKey /LANG=${LANGUAGE} LegalCopyright "Margelle"
  VIAddVersionKey /LANG=${LANGUAGE} ProductVersion "${VERSION}"
  VIAddVersionKey /LANG=${LANGUAGE} FileVersion "${VERSION}"
  VIAddVersionKey /LANG=${LANGUAGE} FileDescription "${DESCRIPTION}"
!macroend
!insertmacro Describe ${LANG_ENGLISH} "Margelle installer"
!insertmacro Describe ${LANG_FRENCH} "Installation de Margelle"

!macro Stop TEXT
  MessageBox MB_OK|MB_ICONSTOP "${TEXT}" /SD IDOK
  SetErrorLevel ${FAILED}
  Quit
!macroend

; Windows lets nobody write to a program that is running.
!macro WaitFor PROGRAM
  ${DoWhile} ${FileExists} "${PROGRAM}"
    ClearErrors
    FileOpen $0 "${PROGRAM}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(Running)" /SD IDCANCEL IDCANCEL`
      SetErrorLevel ${FAILED}
      Quit
    ${EndIf}
  ${Loop}
!macroend

!macro WaitUntilClosed FOLDER
  !insertmacro WaitFor "${FOLDER}\${WINDOW}"
  !insertmacro WaitFor "${FOLDER}\${COMMAND}"
!macroend

; Only the earlier version knows which files were its own.
!macro RemoveVersionIn FOLDER
  ${If} ${FileExists} "${FOLDER}\${UNINSTALLER}"
    ClearErrors
    ExecWait '"${FOLDER}\${UNINSTALLER}" /S /UPGRADE _?=${FOLDER}' $0
    ${If} ${Errors}
    ${OrIf} $0 <> 0
      !insertmacro Stop "$(NotRemoved)"
    ${EndIf}
    Delete "${FOLDER}\${UNINSTALLER}"
  ${EndIf}
!macroend

!macro RefreshExplorer
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Function .onInit
  ReadRegStr $Previous HKCU "${ENTRY}" "InstallLocation"
  ${IfNot} ${FileExists} "$Previous\${UNINSTALLER}"
    StrCpy $Previous ""
  ${EndIf}
FunctionEnd

Function SkipWhenUpgrading
  ${If} $Previous == $INSTDIR
    Abort
  ${EndIf}
FunctionEnd

Section
  ${IfNot} ${RunningX64}
  ${OrIfNot} ${AtLeastBuild} 17763
    !insertmacro Stop "$(OldWindows)"
  ${EndIf}
  !insertmacro WaitUntilClosed "$INSTDIR"

  ; Before the working version goes.
  ClearErrors
  CreateDirectory "$INSTDIR"
  GetTempFileName $0 "$INSTDIR"
  ${If} ${Errors}
    !insertmacro Stop "$(ReadOnly)"
  ${EndIf}
  Delete $0

  ${If} $Previous != ""
  ${AndIf} $Previous != $INSTDIR
    !insertmacro WaitUntilClosed "$Previous"
    !insertmacro RemoveVersionIn "$Previous"
    RMDir "$Previous"
  ${EndIf}
  !insertmacro RemoveVersionIn "$INSTDIR"

  ; The uninstaller comes first, so that an interrupted installation can be removed too.
  SetOutPath "$INSTDIR"
  WriteUninstaller "$INSTDIR\${UNINSTALLER}"
  WriteRegStr HKCU "${ENTRY}" "DisplayName" "Margelle"
  WriteRegStr HKCU "${ENTRY}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${ENTRY}" "DisplayIcon" "$INSTDIR\${WINDOW},0"
  WriteRegStr HKCU "${ENTRY}" "Publisher" "Margelle"
  WriteRegStr HKCU "${ENTRY}" "InstallLocation" "$INSTDIR"
  WriteRegStr HKCU "${ENTRY}" "UninstallString" '"$INSTDIR\${UNINSTALLER}"'
  WriteRegStr HKCU "${ENTRY}" "QuietUninstallString" '"$INSTDIR\${UNINSTALLER}" /S'
  WriteRegDWORD HKCU "${ENTRY}" "EstimatedSize" ${KILOBYTES}
  WriteRegDWORD HKCU "${ENTRY}" "NoModify" 1
  WriteRegDWORD HKCU "${ENTRY}" "NoRepair" 1

  File /r "${BUNDLE}\*"

  WriteRegStr HKCU "${EXTENSION}" "" "${TYPE}"
  WriteRegStr HKCU "Software\Classes\${TYPE}" "" "$(Closing)"
  WriteRegStr HKCU "Software\Classes\${TYPE}\DefaultIcon" "" "$INSTDIR\${WINDOW},0"
  WriteRegStr HKCU "Software\Classes\${TYPE}\shell\open\command" "" '"$INSTDIR\${WINDOW}" "%1"'
  !insertmacro RefreshExplorer

  CreateShortcut "$SMPROGRAMS\Margelle.lnk" "$INSTDIR\${WINDOW}" "" "" 0 SW_SHOWNORMAL "" "$(Purpose)"
SectionEnd

Section Uninstall
  !insertmacro WaitUntilClosed "$INSTDIR"
  !include "${WORK}\remove.nsh"

  ; An upgrade keeps the shortcut and the association, so that Windows keeps her pins.
  ClearErrors
  ${GetOptions} $CMDLINE "/UPGRADE" $Upgrading
  ${If} ${Errors}
    Delete "$INSTDIR\${UNINSTALLER}"
    RMDir "$INSTDIR"
    ReadRegStr $0 HKCU "${ENTRY}" "InstallLocation"
    ${If} $0 == $INSTDIR ; a stray copy's uninstaller must not unregister the real one
      Delete "$SMPROGRAMS\Margelle.lnk"
      ReadRegStr $0 HKCU "${EXTENSION}" ""
      ${If} $0 == "${TYPE}"
        DeleteRegValue HKCU "${EXTENSION}" ""
        DeleteRegKey /ifempty HKCU "${EXTENSION}"
      ${EndIf}
      DeleteRegKey HKCU "Software\Classes\${TYPE}"
      DeleteRegKey HKCU "${ENTRY}"
      !insertmacro RefreshExplorer
    ${EndIf}
  ${EndIf}
SectionEnd
