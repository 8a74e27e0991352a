"""Threads and MPI ranks change the time, and never the answer."""
import os
import shutil
import subprocess
import unittest
from pathlib import Path

from harness import CBM, PATIENCE, QUARTIC, cbm, work_in_empty_folder

# It has batches of every kind, and a level large enough for threads to share one solve.
WORK = """
use carrier; solve; search; print y[5](0.3)
diagram eps from 0.25 to 0.5; print folds, branchpoints
use brusselator; solve; list all; print u[4](0.3)
use lane_emden; solve level 7; print u[2](0.3, 0.4), norm(u[2])
"""


def mpirun(ranks, *arguments, stdin="", program=CBM):
    # The MPI library leaks, and the sanitizers would blame cbm.
    environment = {**os.environ, "OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
                   "OMPI_MCA_rmaps_base_oversubscribe": "1", "OMPI_MCA_btl": "self,vader",
                   "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":detect_leaks=0"}
    return subprocess.run(["mpirun", "-n", str(ranks), program, *arguments], input=stdin,
                          capture_output=True, text=True, env=environment, timeout=PATIENCE, check=False)


class SameAnswer(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.alone = cbm("--threads", 1, "-e", WORK)
        assert cls.alone.returncode == 0, cls.alone.stderr

    def test_threads(self):
        for threads in (2, 3):
            self.assertEqual(cbm("--threads", threads, "-e", WORK).stdout, self.alone.stdout)

    def test_a_crowd_of_patterns(self):
        """Its starts are spliced from those found. The sum of the equations, integrated, checks each."""
        script = ("use gray_scott; solve level 4, effort 0.2; print count(classes) > 40\n"
                  "for k in classes { assert abs(rho*integral(1 - S[k]) - (mu + rho)*integral(A[k])) < 1e-7 }")
        alone, together = (cbm("--threads", threads, "-e", script) for threads in (1, 2))
        self.assertEqual((alone.returncode, alone.stdout.split()[-1]), (0, "1"), alone.stderr)
        self.assertEqual(together.stdout, alone.stdout)

    @unittest.skipUnless(Path(CBM + "-mpi").exists() and shutil.which("mpirun"), "built without MPI")
    def test_ranks(self):
        piped = "use brusselator; solve; list all; print u[4](0.3)\n"
        for run, alone in [(mpirun(2, "-e", WORK), self.alone), (mpirun(3, stdin=piped), cbm(stdin=piped))]:
            self.assertEqual((run.returncode, run.stdout), (0, alone.stdout), run.stderr)


@unittest.skipUnless(Path(CBM + "-mpi").exists() and shutil.which("mpirun"), "built without MPI")
class Ranks(unittest.TestCase):
    def test_one_writes_and_all_read(self):
        run = mpirun(3, "-q", "-e", 'use brusselator; solve; export "b.json"; save "w.cbmw"; reset all\n'
                     'load "w.cbmw"; refine; newton; print count(solutions)')
        self.assertEqual((run.returncode, run.stdout), (0, "5\n"), run.stderr)
        self.assertEqual(sorted(os.listdir()), ["b.json", "w.cbmw"])

    def test_an_error_on_all_is_told_once(self):
        run = mpirun(2, "-q", "-e", QUARTIC + "solve; assert count(solutions) == 3")
        self.assertEqual((run.returncode, run.stderr.count("assertion failed")), (1, 1))

    def test_an_error_on_the_first_alone_ends_all(self):
        run = mpirun(3, "-q", "-e", QUARTIC + 'solve; save "missing/w.cbmw"; solve')
        self.assertEqual((run.returncode, run.stderr.count("error:")), (1, 1))

    def test_an_error_on_another_alone_is_passed_on(self):
        run = mpirun(1, "-e", "print 1", ":", "-n", "1", CBM, "-e", "print 2")
        self.assertEqual(run.returncode, 1)
        self.assertIn("on rank 1: '-e' differs", run.stderr)

    def test_a_plain_cbm_loads_no_mpi(self):
        self.assertNotIn("libmpi", subprocess.run(["ldd", CBM], capture_output=True, text=True, check=True).stdout)


@unittest.skipUnless(Path(CBM + "-mpi").exists() and shutil.which("mpirun"), "built without MPI")
class InsideAnotherJob(unittest.TestCase):
    def setUp(self):
        work_in_empty_folder(self)
        for rank in "01":
            os.mkdir(rank)
            Path(rank, "case.cbm").write_text(f"print 1{rank}", "ascii")

    def printed(self, *arguments, program=CBM):
        run = mpirun(2, *arguments, program=program)
        self.assertEqual(run.returncode, 0, run.stderr)
        return sorted(run.stdout.splitlines())

    def check_shell(self, commands, expected):
        """They are given on mpirun's command line, and in a file."""
        commands = commands.replace("cbm ", f"{CBM} ").replace("$R", "$OMPI_COMM_WORLD_RANK")
        Path("rank.sh").write_text(commands + "\n", "utf-8")
        for arguments in ("-c", commands), ("rank.sh",):
            with self.subTest(arguments):
                self.assertEqual(self.printed(*arguments, program="sh"), expected)

    def test_each_rank_of_a_sweep_has_its_own_script(self):
        for commands in "cbm $R/case.cbm", "exec cbm $R/case.cbm", "cd $R; exec cbm case.cbm":
            self.check_shell(commands, ["10", "11"])
        self.check_shell("cbm -e 1; cbm -q <$R/case.cbm", ["1", "1", "10", "11"])

    def test_one_rank_alone_may_start_it(self):
        self.check_shell("[ $R = 0 ] || cbm 1/case.cbm", ["11"])
        self.check_shell("[ $R = 0 ] || exec cbm --version", cbm("--version").stdout.splitlines())

    def test_a_wrapper_that_gives_all_ranks_one_command_keeps_them_together(self):
        self.check_shell("exec cbm 0/case.cbm", ["10"])
        self.assertEqual(self.printed("-c", '"$0" "$@"; true', CBM, "0/case.cbm", program="sh"), ["10"])
        self.assertEqual(self.printed("-c", f"{CBM}-mpi 0/case.cbm; true", program="sh"), ["10"])
        self.assertEqual(len(self.printed("--version")), 1)

    def test_a_script_on_another_ranks_input_is_not_passed_over(self):
        Path("rank.sh").write_text(f"exec {CBM} <$OMPI_COMM_WORLD_RANK/case.cbm\n", "utf-8")
        self.assertIn("differs from rank 0's", mpirun(2, "rank.sh", program="sh").stderr)


if __name__ == "__main__":
    unittest.main()
