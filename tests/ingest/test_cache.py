"""Unchanged files are not parsed again, and an incremental run equals a fresh one."""

import pickle
import shutil

import pytest

from railrel.errors import InputError
from tests.ingest.exports import column, described, ingest, records, save

FILES = {"in/a.csv": "date,asset\n01/02/2024,x\n", "in/b.csv": "date,asset\n13/02/2024,X\n"}


class Workers:
    """Hands jobs and results over as a cluster would, and notes the files that they are of."""

    def __init__(self):
        self.files = []

    def __call__(self, function, batches):
        for function_and_jobs in [pickle.dumps((function, jobs)) for jobs in batches]:
            task, jobs = pickle.loads(function_and_jobs)
            self.files += [job.file_name for job in jobs]
            yield pickle.loads(pickle.dumps(task(jobs)))


def parsed_again(folder, **settings):
    """The files that a run parses, once it is shown to equal a run without a cache."""
    workers = Workers()
    run = ingest(folder, workers, sources="in", **settings)
    fresh_folder = folder / "fresh"
    shutil.rmtree(fresh_folder, ignore_errors=True)
    shutil.copytree(folder / "in", fresh_folder / "in")
    fresh = ingest(fresh_folder, sources="in", **settings)
    assert (records(run, "*"), run.notes) == (records(fresh, "*"), fresh.notes)
    assert described(run, "* exclude is_cached") == described(fresh, "* exclude is_cached")
    assert stored(folder) == stored(fresh_folder)
    return sorted(set(workers.files))


def stored(folder):
    return len(list((folder / "out").rglob("*")))


def test_only_what_changed_is_parsed_again(tmp_path):
    save(tmp_path, FILES)
    ingest(tmp_path, sources="in")
    assert parsed_again(tmp_path) == []
    save(tmp_path, {"in/b.csv": "date,asset\n14/02/2024,X\n"})
    assert parsed_again(tmp_path) == ["in/b.csv"]
    (tmp_path / "in/a.csv").unlink()
    assert parsed_again(tmp_path) == []
    assert parsed_again(tmp_path, time_zone="Asia/Tehran") == ["in/b.csv"]


def test_a_changed_file_changes_how_an_unchanged_one_is_read(tmp_path):
    save(tmp_path, FILES)
    assert column(ingest(tmp_path, sources="in"), "failed_at")[0].month == 2
    save(tmp_path, {"in/b.csv": "date,asset\n02/13/2024,X\n"})
    assert parsed_again(tmp_path) == ["in/a.csv", "in/b.csv"]
    assert column(ingest(tmp_path, sources="in"), "failed_at")[0].month == 1
    (tmp_path / "in/b.csv").unlink()
    with pytest.raises(InputError, match="date_order"):
        ingest(tmp_path, sources="in")


@pytest.mark.parametrize("pattern", ["records-*", "manifest.json"])
def test_a_damaged_entry_is_made_again(pattern, tmp_path):
    save(tmp_path, {"in/b.csv": FILES["in/b.csv"]})
    ingest(tmp_path, sources="in")
    (file,) = (tmp_path / "out").rglob(pattern)
    file.write_bytes(file.read_bytes().replace(b"1", b"2"))
    assert parsed_again(tmp_path) == ["in/b.csv"]


def test_a_file_that_grows_while_it_is_read_is_refused(tmp_path):
    def while_growing(function, batches):
        for jobs in batches:
            save(tmp_path, {jobs[0].file_name: FILES["in/b.csv"] + "14/02/2024,y\n"})
            yield function(jobs)

    save(tmp_path, FILES)
    with pytest.raises(InputError, match="changed while it was being read"):
        ingest(tmp_path, while_growing, sources="in")
