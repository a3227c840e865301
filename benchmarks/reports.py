"""The five reports, each in Word and as PDF, against the whole export of the same results, in processor time."""

from time import process_time

from app.catalogue import CATALOGUE
from app.closing.run import analysed, exhibited, run_closing
from app.files.examples import example_folder
from app.files.importing import read_closing
from app.filing.documents.compose import Drafts
from app.filing.documents.facts import Facts
from app.filing.documents.inputs import KINDS
from app.language import set_language
from app.writers.documents import SUFFIXES, document_file
from app.writers.exports import every_export


def main() -> None:
    set_language("fr")
    print("| Example | Closing, s | Its export, s | Five in Word, s | Five as PDF, s | All ten over the export |")
    print("|---|--:|--:|--:|--:|--:|")
    for name in ("mutual", "health"):
        closing, start = read_closing(CATALOGUE, example_folder(name)).closing, process_time()
        results, sections = exhibited(analysed(run_closing(closing)))
        times = [process_time() - start]
        start = process_time()
        every_export(results, sections)
        times.append(process_time() - start)
        for suffix in SUFFIXES:
            start, drafts = process_time(), Drafts(Facts(results, sections))
            for kind in KINDS:
                document_file(drafts.described(kind), suffix, closing)
            times.append(process_time() - start)
        print(f"| {name} |", *(f"{one:.1f} |" for one in times), f"{sum(times[2:]) / times[1]:.2f} |")


if __name__ == "__main__":
    main()
