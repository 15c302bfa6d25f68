"""The compiled walk. It returns whenever it needs random words or help, and can be resumed."""

from typing import Any

import numba

FIRST_ENTRANCE, LAST_EXIT, WILSON, EXCURSIONS = range(4)
DONE, NEEDS_WORDS, TIED = range(3)
# Places in the array of registers.
HERE, MISSING, CURSOR, FORCED, ROUND = range(5)


def _walk(
    rule: int,
    offsets: Any,
    heads: Any,
    thresholds: Any,
    words: Any,
    registers: Any,
    marks: Any,
    tree: Any,
) -> int:
    """Go on until `tree` holds an arc for each vertex that lacks one.

    `marks` is 0 at a vertex not yet reached and −1 at a root. A Wilson round is the vertex from
    which the current walk began; an excursion's is its number, which marks what it reaches.
    """
    here, missing, cursor, forced, round_ = registers[:5]
    status = DONE
    while missing or (rule == EXCURSIONS and marks[here] >= 0):
        if forced >= 0:
            arc, forced = forced, -1
        elif cursor == len(words):
            status = NEEDS_WORDS
            break
        else:
            word, arc, last = words[cursor], offsets[here], offsets[here + 1] - 1
            cursor += 1
            while last - arc > 8:
                middle = (arc + last) >> 1
                arc, last = (middle + 1, last) if thresholds[middle] < word else (arc, middle)
            for other in range(arc, last):
                arc += thresholds[other] < word
            if thresholds[arc] == word:
                status = TIED
                break
        there = heads[arc]
        if rule == WILSON:
            tree[here] = arc
            if marks[there]:  # Following the last exits erases the loops.
                vertex = round_
                while not marks[vertex]:
                    marks[vertex], vertex, missing = 1, heads[tree[vertex]], missing - 1
                while missing and marks[round_]:
                    round_ += 1
                there = round_
        elif rule == EXCURSIONS:
            round_ += marks[here] < 0
            if marks[here] == round_:
                tree[here] = arc
            if not marks[there]:
                marks[there], missing = round_, missing - 1
        else:
            if rule == LAST_EXIT:
                tree[here], tree[there] = arc, -1
            elif not marks[there]:
                tree[there] = arc
            missing -= marks[there] == 0
            marks[there] = 1
        here = there
    registers[HERE], registers[MISSING], registers[CURSOR] = here, missing, cursor
    registers[FORCED], registers[ROUND] = forced, round_
    return status


walk = numba.njit(cache=True)(_walk)
