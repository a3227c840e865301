# Builds each installer on its own system, installs it and runs its self-test. docs/building.md lists the secrets.
name: Installers

on:
  push:
    tags: ["v*"]
  pull_request:
    paths: [installer/**, pyproject.toml, run, .github/workflows/installers.yml]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  windows:
    runs-on: ${{ github.event_name != 'pull_request' && vars.WINDOWS_RUNNER || 'windows-2025' }}
    timeout-minutes: 45
    env:
      SIGNS: ${{ secrets.WINDOWS_SIGN_COMMAND != '' && github.event_name != 'pull_request' }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Install NSIS
        run: choco install nsis --yes --no-progress
      - name: Prepare the signing tool
        if: env.SIGNS == 'true'
        env:
          SETUP: ${{ secrets.WINDOWS_SIGN_SETUP }}
        run: |
          $tool = Get-Item "${env:ProgramFiles(x86)}\Windows Kits\10\bin\10.*\x64\signtool.exe" | Select-Object -Last 1
          if ($tool) { Add-Content $env:GITHUB_PATH $tool.DirectoryName }
          if ($env:SETUP) { Invoke-Expression $env:SETUP }
      - name: Build
        env:
          MARGELLE_WINDOWS_SIGN: ${{ env.SIGNS == 'true' && secrets.WINDOWS_SIGN_COMMAND || '' }}
        run: python run bundle --installer
      - name: Install, self-test, upgrade and uninstall
        run: |
          function Invoke-Silently($program, $options) {
            $status = (Start-Process $program $options -Wait -PassThru).ExitCode
            if ($status) { throw "$program ended with $status" }
          }
          $setup = (Get-Item dist\*-setup.exe).FullName
          $place = "$env:RUNNER_TEMP\Arrêtés de l'année\Margelle"
          Invoke-Silently $setup "/S /D=$place"
          Set-Content "$place\mine.margelle" "kept"
          Invoke-Silently $setup "/S"
          $env:PATH = "$env:SystemRoot\System32"
          & "$place\margelle.exe" self-test
          if ($LASTEXITCODE) { throw "The self-test failed" }
          Invoke-Silently "$place\margelle-window.exe" "self-test"
          if ($env:SIGNS -eq "true") {
            $binaries = (Get-ChildItem $place -Recurse -Include *.exe, *.dll, *.pyd).FullName
            $unsigned = Get-AuthenticodeSignature (@($setup) + $binaries) | Where-Object Status -ne Valid
            if ($unsigned) { throw "Not signed: $($unsigned.Path)" }
          }
          Invoke-Silently "$place\uninstall-margelle.exe" "/S"
          $left = (Get-ChildItem $place -Recurse).Name -join ", "
          if ($left -ne "mine.margelle") { throw "The uninstaller left: $left" }
      - uses: actions/upload-artifact@v6
        with:
          name: windows
          path: dist/*-setup.exe
          if-no-files-found: error

  macos:
    strategy:
      fail-fast: false
      matrix:
        runner: [macos-15, macos-15-intel]
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 90
    env:
      SIGNS: ${{ secrets.MACOS_CERTIFICATE != '' && github.event_name != 'pull_request' }}
      NOTARISES: ${{ secrets.APPLE_APP_PASSWORD != '' }}
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - name: Take the certificate
        if: env.SIGNS == 'true'
        env:
          CERTIFICATE: ${{ secrets.MACOS_CERTIFICATE }}
          PASSWORD: ${{ secrets.MACOS_CERTIFICATE_PASSWORD }}
        run: |
          keychain=$RUNNER_TEMP/signing.keychain-db key=$(uuidgen) file=$RUNNER_TEMP/certificate.p12
          base64 --decode <<<"$CERTIFICATE" >"$file"
          security create-keychain -p "$key" "$keychain"
          security set-keychain-settings -t 7200 "$keychain"
          security unlock-keychain -p "$key" "$keychain"
          security import "$file" -k "$keychain" -P "$PASSWORD" -T /usr/bin/codesign
          security set-key-partition-list -S apple-tool:,apple: -k "$key" "$keychain" >/dev/null
          security list-keychains -d user -s "$keychain"
          rm "$file"
          identity=$(security find-identity -v -p codesigning "$keychain" | awk '/Developer ID Application/ {print $2; exit}')
          echo "MARGELLE_MACOS_IDENTITY=${identity:?The certificate is not a Developer ID Application one}" >>"$GITHUB_ENV"
      - name: Take the notary's credentials
        if: env.SIGNS == 'true' && env.NOTARISES == 'true'
        env:
          ACCOUNT: ${{ secrets.APPLE_ID }}
          TEAM: ${{ secrets.APPLE_TEAM_ID }}
          PASSWORD: ${{ secrets.APPLE_APP_PASSWORD }}
        run: |
          keychain=$RUNNER_TEMP/signing.keychain-db
          xcrun notarytool store-credentials margelle --keychain "$keychain" \
            --apple-id "$ACCOUNT" --team-id "$TEAM" --password "$PASSWORD"
          printf '%s\n' MARGELLE_NOTARY_PROFILE=margelle "MARGELLE_NOTARY_KEYCHAIN=$keychain" >>"$GITHUB_ENV"
      - name: Build
        run: ./run bundle --installer
      - name: Copy it out of the image and self-test it
        run: |
          application="$RUNNER_TEMP/Arrêtés de l'année/Margelle.app"
          hdiutil attach dist/*.dmg -readonly -nobrowse -mountpoint "$RUNNER_TEMP/image"
          ditto "$RUNNER_TEMP/image/Margelle.app" "$application"
          hdiutil detach -force "$RUNNER_TEMP/image"
          env PATH=/nowhere "$application/Contents/MacOS/margelle" self-test
          codesign --verify --deep --strict "$application"
          if [ -n "${MARGELLE_NOTARY_PROFILE:-}" ]; then spctl --assess --verbose "$application"; fi
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.runner }}
          path: dist/*.dmg
          if-no-files-found: error
