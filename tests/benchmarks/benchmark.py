"""Time the package beside its baselines: python tests/benchmarks/benchmark.py [PART ...]

Run it on an idle machine. The parts `ldpc` and `ldpc_rank` need that package from PyPI, and
`m4ri` needs that C library. The last part, `paper_scale`, takes longer than all the rest.
"""

import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from itertools import product
from pathlib import Path
from typing import NamedTuple

import nbformat
import numpy as np
import psutil
from baselines import bisect_plainly, m4ri_rank, peel_frames, sum_product_frames
from plain_stopping_sets import plain_search

import helpers as h
import pd_gldpc as pg
from helpers.ensembles import pexit
from helpers.erasure import peeling
from helpers.study import paper
from pd_gldpc.running import bundle

C2, AR4JA = paper.DESIGNS["C2 8x16"], paper.DESIGNS["AR4JA 1/2"]


def timed(job, repeats=1):
    """The job's result, and its median time."""
    seconds = []
    for _ in range(repeats):
        started = time.perf_counter()
        result = job()
        seconds.append(time.perf_counter() - started)
    return result, np.median(seconds)


def frame_rate(code, erasure, frames, workers=1, **decoder):
    h.simulate(code, erasure, frames=1, **decoder)
    job = partial(h.simulate, code, erasure, frames, frames, workers=workers, **decoder)
    return frames / timed(job)[1]


def baseline_rate(code, erasure):
    arguments = peeling.adjacency(code), code._peeling.hidden, erasure
    peel_frames(*arguments, 1)
    return 1000 / timed(lambda: peel_frames(*arguments, 1000))[1]


def fer():
    code = h.lift(AR4JA, 12000, method="peg")
    ours, base = frame_rate(code, 0.42, 200_000), baseline_rate(code, 0.42)
    print(f"AR4JA at 0.42: {ours:.0f} frames/s, baseline {base:.0f}, ratio {ours / base:.0f}")
    code = h.lift(C2, 3210, method="peg")
    one, two = frame_rate(code, 0.47, 200_000), frame_rate(code, 0.47, 10**6, 2)
    print(f"C2 at 0.47: 10^6 frames in {1e6 / two:.0f} s on 2 workers, {two / one:.2f} times one")
    print(f"  one worker {one:.0f} frames/s, baseline {baseline_rate(code, 0.47):.0f}")
    h.smooth_curve(code, 1)
    print(f"  smooth curve {1000 / timed(lambda: h.smooth_curve(code, 1000))[1]:.0f} frames/s")


def ldpc():
    from ldpc import BpDecoder

    code, rng = h.lift(AR4JA, 12000, method="peg"), np.random.default_rng(1)
    matrix = code.parity_check.astype(np.uint8)
    decoder = BpDecoder(
        matrix, error_rate=0.1, max_iter=300, bp_method="minimum_sum", input_vector_type="syndrome"
    )

    def frame():
        erased = h.erase(code, np.zeros(code.bits), 0.42, int(rng.integers(10**9))) < 0
        flips = (erased & (rng.random(code.bits) < 0.5)).astype(np.uint8)
        decoder.update_channel_probs(np.where(erased, 0.5, 1e-12))
        return (decoder.decode(matrix @ flips % 2) == flips).all()

    decoded, seconds = timed(lambda: sum(frame() for _ in range(10)))
    print(f"ldpc, AR4JA at 0.42: {10 / seconds:.1f} frames/s, {decoded} of 10 decoded")


def notebook_12_peeling():
    """Its functions `added_checks` and `peel`, taken from the notebook itself."""
    cells = nbformat.read(bundle.find("12"), 4).cells
    (source,) = (cell.source for cell in cells if "def peel(" in cell.source)
    defined = {"np": np}
    exec(source.partition("def nine_in_ten")[0], defined)
    return defined["added_checks"], defined["peel"]


def capped():
    added_checks, peel = notebook_12_peeling()
    for length, erasure, cap in (6000, 0.3, 10), (48_000, 0.39, 20), (48_000, 0.455, 50):
        code = h.lift(C2, h.factor_for(C2, length), method="peg")
        stages = code.checks.astype(np.int16), added_checks(code).astype(np.int16)
        erased = np.random.default_rng(1).random((code.bits, 100)) < erasure
        erased[code.punctured] = True
        plain = 100 / timed(partial(peel, stages, erased, cap), 3)[1]
        ours = frame_rate(code, erasure, 20_000, iterations=cap)
        print(
            f"C2, length {code.length}, erasure {erasure}, {cap} iterations: {ours:.0f} frames/s, "
            f"notebook 12 {plain:.0f}, ratio {ours / plain:.0f}"
        )


def erased_columns(code, erasure, frames):
    matrix, zeros = code.parity_check.tocsc(), np.zeros(code.bits)
    for seed in range(frames):
        yield matrix[:, h.erase(code, zeros, erasure, seed) == h.ERASED].tocsr()


def elimination():
    import resource

    code = h.lift(C2, 3210, method="peg")
    ours = 1 / frame_rate(code, 0.492, 1000, decoder="elimination")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    jobs = (lambda c=columns: h.Code(c).dimension for columns in erased_columns(code, 0.492, 41))
    rank = np.median([timed(job)[1] for job in jobs])
    print(f"C2 at 0.492, elimination: {1000 * ours:.1f} ms a frame, peak {peak:.0f} MB")
    print(f"  rank by h.Code: {1000 * rank:.0f} ms, ratio {rank / ours:.1f}")


def m4ri():
    for columns in erased_columns(h.lift(C2, 3210, method="peg"), 0.492, 2):
        rank, seconds = m4ri_rank(columns)
        assert rank == columns.shape[1] - h.Code(columns).dimension
        print(f"C2 at 0.492, rank by M4RI: {seconds:.2f} s")


def ldpc_rank():
    from ldpc import mod2

    (columns,) = erased_columns(h.lift(C2, 3210, method="peg"), 0.492, 1)
    # Its other method, "sparse", is far slower on this matrix.
    rank, seconds = timed(partial(mod2.rank, columns.astype(np.uint8), "dense"))
    assert rank == columns.shape[1] - h.Code(columns).dimension
    print(f"C2 at 0.492, rank by ldpc: {seconds:.2f} s")


def threshold():
    graph = pexit.graph_of(C2)
    for name, job in (
        ("ours", lambda: h.threshold(C2)),
        ("plain bisection", lambda: bisect_plainly(graph)),
    ):
        value, seconds = timed(job, 101)
        print(f"threshold of C2, {name}: {value:.5f} in {1000 * seconds:.2f} ms")


def gaussian_rate(code, ebn0, frames, workers=1):
    pg.awgn.simulate(code, ebn0, frames=1)
    _, seconds = timed(lambda: pg.awgn.simulate(code, ebn0, frames, frames, workers=workers), 3)
    return frames / seconds


def gaussian():
    code = h.lift(h.Ensemble([[3, 3]]), 4000)
    arguments = code.checks.indptr, code.checks.indices, code.bits, 10 ** (-1.5 / 20)
    sum_product_frames(*arguments, 1, 50)
    plain = 100 / timed(lambda: sum_product_frames(*arguments, 100, 50), 3)[1]
    one, two = gaussian_rate(code, 1.5, 8000), gaussian_rate(code, 1.5, 16000, 2)
    print(f"(3,6), length 8000, 1.5 dB: {one:.0f} frames/s, plain {plain:.0f}")
    print(f"  that is {one / plain:.1f} times; two workers give {two / one:.2f} times one")
    code = h.lift(C2, h.factor_for(C2, 8192))
    print(f"C2, length {code.length}, 1.5 dB: {gaussian_rate(code, 1.5, 4000):.0f} frames/s")
    pg.awgn.threshold(h.Ensemble([[3, 3]]))
    value, seconds = timed(lambda: pg.awgn.threshold(C2))
    print(f"threshold of C2: {value} dB in {seconds:.1f} s")


def search():
    h.evolve((2, 4), generations=1)
    for truncate in False, True:
        started = time.perf_counter()
        found = h.evolve((8, 16), C2.doping, 1 / 2, truncate=truncate, workers=2)
        seconds = time.perf_counter() - started
        print(f"Alg. 3, truncate={truncate}: {found.trials} trials in {seconds:.0f} s on 2 workers")
    one, two = (
        timed(lambda w=w: h.evolve((8, 16), C2.doping, 1 / 2, generations=600, workers=w))[1]
        for w in (1, 2)
    )
    print(f"  two workers give {one / two:.2f} times one")


def cpu_seconds(job, *arguments):
    started = time.process_time()
    job(*arguments)
    return time.process_time() - started


def sets():
    """Both searches find the code's symmetry within their time. Only ours sorts out its sets."""
    results = h.Results()
    for name, code, up_to in (
        ("rate_1_2_low_floor", results.code("rate_1_2_low_floor", 48000), 23),
        ("C2 8x16", results.code("C2 8x16", 48000), 21),
        ("C2 4x12", results.code("C2 4x12", 45000), 17),
        ("rate_1_2_1000", results.code("rate_1_2_1000", 1000), 18),
        ("(3,6)", h.lift(h.Ensemble([[3, 3]]), 500), 17),
    ):
        pg.all_stopping_sets(code, 2)  # these two calls compile
        plain_search(code, 2)
        ours = cpu_seconds(pg.all_stopping_sets, code, up_to)
        plain = cpu_seconds(plain_search, code, up_to)
        print(
            f"stopping sets of up to {up_to} bits, {name}, length {code.length}: "
            f"{ours:.2f} s, plain {plain:.2f} s, ratio {plain / ours:.0f}"
        )


def one_length(name, length, method):
    """Runs in a process of its own, for its peak memory."""
    import resource

    design, erasure = paper.DESIGNS[name], {"C2 8x16": 0.47, "AR4JA 1/2": 0.42}[name]
    # These two lines compile. A shorter code would be lifted without circulants.
    short = h.lift(design, h.factor_for(design, 24_000), method=method)
    short.encode(np.zeros(short.dimension))
    code, lifting = timed(lambda: h.lift(design, h.factor_for(design, length), method=method))
    rate = frame_rate(code, erasure, 2 * 10**9 // length)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    _, encoding = timed(lambda: code.encode(np.ones(code.dimension)))
    print(
        f"{name}, length {code.length}, {method}: girth {code.girth} in {lifting:.2f} s, "
        f"{rate:.0f} frames/s, peak {peak:.0f} MB; rank and encoder {encoding:.2f} s, "
        f"peak {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB"
    )


def lengths():
    for case in product(["C2 8x16", "AR4JA 1/2"], [48_000, 480_000], ["untangled", "peg"]):
        script = f"import benchmark; benchmark.one_length{case!r}"
        subprocess.run([sys.executable, "-c", script], cwd=sys.path[0], check=True)


def point_of_07(seed):
    """What notebook 07 computes for its report, on one core."""
    design = h.design("later, one code")
    h.threshold(design), h.small_weight_exponent(design), h.distance_ratio(design)
    code = h.lift(design, h.factor_for(design, 12_000), seed)
    smooth = h.smooth_curve(code, 300, seed)
    erasures = sorted({smooth.erasure_at(fer) for fer in (0.9, 0.5, 0.1, 0.01, 0.001)})
    return code.dimension, code.girth, h.simulate(code, erasures, 100, 20_000, seed)


class Finished(NamedTuple):
    printed: str
    seconds: float
    gigabytes: float  # the most memory that all its processes held at one time


def memory_of(process):
    """The bytes that a process and its descendants hold."""
    try:
        family = [process, *process.children(recursive=True)]
        return sum(member.memory_info().rss for member in family)
    except psutil.NoSuchProcess:  # one of them has just ended
        return 0


def command(*words, first_run=False):
    """Run a pd-gldpc command in an empty folder. In a `first_run`, no kernel is compiled yet."""
    with tempfile.TemporaryDirectory() as folder:
        environment = dict(os.environ)
        if first_run:
            environment["NUMBA_CACHE_DIR"] = folder
        log = Path(folder, "printed.txt")
        started = time.perf_counter()
        with log.open("w") as stdout:
            arguments = [sys.executable, "-m", "helpers", *words]
            child = psutil.Popen(arguments, cwd=folder, env=environment, stdout=stdout)
        peak = 0
        while child.poll() is None:
            peak = max(peak, memory_of(child))
            time.sleep(0.5)
        if child.returncode:
            raise subprocess.CalledProcessError(child.returncode, arguments, log.read_text())
        return Finished(log.read_text(), time.perf_counter() - started, peak / 1e9)


def sweep():
    point_of_07(0)
    _, direct = timed(lambda: [point_of_07(seed) for seed in range(1, 17)])
    swept = command("sweep", "07", "--vary", "seed=1:16", "--jobs", "2").seconds
    print(f"16 points of 07: {swept:.0f} s, directly {direct:.0f} s, ratio {swept / direct:.2f}")


def reproduce(scale):
    run = command("reproduce", "--scale", scale, first_run=True)
    print(run.printed, end="")
    print(f"scale {scale}, nothing compiled: {run.seconds:.0f} s, {run.gigabytes:.2f} GB")


def cold():
    reproduce("quick")


def paper_scale():
    reproduce("paper")


# A child's peak memory is at least what its parent held, so `lengths` comes first.
# `elimination` reports its own peak, and comes next.
PARTS = [
    lengths,
    elimination,
    fer,
    ldpc,
    capped,
    m4ri,
    ldpc_rank,
    threshold,
    gaussian,
    search,
    sets,
    sweep,
    cold,
    paper_scale,
]

if __name__ == "__main__":
    parts = {part.__name__: part for part in PARTS}
    for part in sys.argv[1:] or parts:
        try:
            parts[part]()
        except ModuleNotFoundError as error:
            print(f"{part}: left out, {error}")
