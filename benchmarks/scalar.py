"""The baseline: the kernel's whole check on walk shapes, as one would first write it in numba.

One walk at a time, with stacks for Φ and tables for the counts. It returns the same digest.
"""

import numba
import numpy

from verifier.walks.digest import MULTIPLIER, SEED, SHIFT

jit = numba.njit(cache=True)


@jit
def phi(walk, n, image, top, below, heads, first):
    for i in range(n + 1):
        top[walk[i]] = -1
    for i in range(n + 1):
        vertex = walk[i]
        if top[vertex] < 0:
            first[vertex] = i
        below[i], top[vertex], heads[i] = top[vertex], i, walk[i - 1] if i else -1
    vertex, onward = walk[n], -1
    while True:  # The black path keeps its direction.
        i = first[vertex]
        heads[i] = onward
        if i == 0:
            break
        vertex, onward = walk[i - 1], vertex
    vertex = image[0] = walk[0]
    for step in range(1, n + 1):
        i = top[vertex]
        if i < 0 or heads[i] < 0:
            return False
        top[vertex] = below[i]
        vertex = image[step] = heads[i]
    return True


@jit
def check_shapes(n):
    """The number of loop-free shapes of length n, their digest, and how many fail."""
    size = n + 2
    rows = numpy.zeros((11, size), numpy.int64)
    walk, used, image, backward, undone = rows[0], rows[1], rows[2], rows[3], rows[4]
    top, below, heads, first, last, visits = rows[5], rows[6], rows[7], rows[8], rows[9], rows[10]
    crossings = numpy.zeros(size * size, numpy.int64)
    count = digest = failures = 0
    used[0], walk[1], depth = 1, -1, 1
    while depth:
        walk[depth] += 1 + (walk[depth] + 1 == walk[depth - 1])
        if walk[depth] > used[depth - 1]:
            depth -= 1
            continue
        used[depth] = max(used[depth - 1], walk[depth] + 1)
        if depth < n:
            depth += 1
            walk[depth] = -1
            continue
        good = phi(walk, n, image, top, below, heads, first) and image[n] == walk[n]
        for i in range(n + 1):
            backward[i] = image[n - i]
        good &= phi(backward, n, undone, top, below, heads, last)
        state = SEED
        for i in range(n + 1):
            good &= undone[n - i] == walk[i] and (walk[0] != walk[n] or backward[i] == walk[i])
            visits[walk[i]] += 1
            visits[image[i]] -= 1
            state = (state ^ (walk[i] + (image[i] << 16))) * MULTIPLIER & 0xFFFFFFFF
            state ^= state >> SHIFT
        for i in range(n):  # A tree's edge counts 256 more, so one table serves both checks.
            ours = min(walk[i], walk[i + 1]) * size + max(walk[i], walk[i + 1])
            theirs = min(image[i], image[i + 1]) * size + max(image[i], image[i + 1])
            crossings[ours] += 1 + 256 * (first[walk[i + 1]] == i + 1)
            crossings[theirs] -= 1 + 256 * (last[image[i]] == n - i)
        for i in range(n):
            ours = min(walk[i], walk[i + 1]) * size + max(walk[i], walk[i + 1])
            good &= crossings[ours] == 0 and visits[walk[i + 1]] == 0
        count, digest, failures = count + 1, digest + state, failures + (not good)
    return count, digest, failures
