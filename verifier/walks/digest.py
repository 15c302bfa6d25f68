"""The checksum of a shard's pairs (γ, Φγ): the sum of one 32-bit hash to a pair.

docs/certificates.md specifies it. It catches accidents; it is not a cryptographic commitment.
"""

from verifier.walks.walk import Walk

SEED = 0x811C9DC5
MULTIPLIER = 0x9E3779B1
SHIFT = 15
_WORD = 0xFFFFFFFF


def pair_hash(walk: Walk, image: Walk, with_edges: bool) -> int:
    """`with_edges` is for graphs with parallel edges, where vertices do not fix a walk."""
    pairs = list(zip(walk.vertices, image.vertices))
    if with_edges:
        pairs += [(ours.edge, theirs.edge) for ours, theirs in zip(walk.arcs, image.arcs)]
    state = SEED
    for ours, theirs in pairs:
        state = (state ^ (ours + (theirs << 16))) * MULTIPLIER & _WORD
        state ^= state >> SHIFT
    return state
