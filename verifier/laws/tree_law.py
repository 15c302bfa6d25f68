"""A law as users get it."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any, TypeAlias

from verifier.algebra.notation import half_sum_of_absolutes, to_sympy
from verifier.display import Displayable
from verifier.errors import InputError
from verifier.graphs.network import Arc, Network
from verifier.laws.chain import Chain, Law

Edges: TypeAlias = frozenset[tuple[Hashable, ...]]


def smallest_first(chain: Chain, trees: Iterable[int]) -> list[int]:
    return sorted(trees, key=lambda tree: (tree.bit_count(), chain.decode(tree)))


def differing_trees(chain: Chain, left: Law, right: Law) -> list[int]:
    trees = left.keys() | right.keys()
    return smallest_first(chain, (t for t in trees if left.get(t, 0) != right.get(t, 0)))


def total_variation(chain: Chain, left: Law, right: Law) -> str:
    field = chain.field
    gaps = [left.get(t, field.zero) - right.get(t, 0) for t in differing_trees(chain, left, right)]
    if field.symbols and gaps:
        return half_sum_of_absolutes(map(field.text, gaps))
    return field.text(field.sum(map(abs, gaps)) / 2)


class TreeLaw(Displayable, Mapping[Edges, Any]):
    """Maps each tree of positive probability to that probability, a sympy expression.

    A tree is a frozenset of edges (u, v), or (u, v, index) in a graph with parallel edges. To
    look one up, give its edges in any order and, unless the law is oriented, either way round.
    """

    def __init__(self, chain: Chain, law: Law, oriented: bool) -> None:
        self._chain, self._law = chain, law
        self.network: Network = chain.network
        self.oriented = oriented

    def _edge(self, arc: Arc) -> tuple[Hashable, ...]:
        ends = self.network.vertices[arc.tail], self.network.vertices[arc.head]
        return (*ends, arc.edge) if self.network.has_parallel_edges else ends

    @cached_property
    def _bits(self) -> dict[tuple[Hashable, ...], int]:
        bits = self._chain.bits(self.oriented)
        turned = {} if self.oriented else {self._edge(a.reversed()): bit for a, bit in bits.items()}
        return turned | {self._edge(arc): bit for arc, bit in bits.items()}

    def __len__(self) -> int:
        return len(self._law)

    def __iter__(self) -> Iterator[Edges]:
        trees = smallest_first(self._chain, self._law)
        return (frozenset(map(self._edge, self._chain.decode(tree))) for tree in trees)

    def __getitem__(self, edges: Iterable[Iterable[Hashable]]) -> Any:
        tree = sum({self._bits[tuple(edge)] for edge in edges})
        if tree not in self._law:
            raise KeyError(edges)
        return self._chain.field.sympy(self._law[tree])

    def __repr__(self) -> str:
        return f"<TreeLaw on {self.network.name}, trees: {len(self):,}>"

    def total_variation(self, other: "TreeLaw") -> Any:
        """The exact distance from another law on the same graph, ignoring orientation."""
        if (other.network.vertices, other.network.edges) != (
            self.network.vertices,
            self.network.edges,
        ):
            raise InputError("the two laws are on different graphs")
        ours, theirs = (law._chain.unoriented(law._law) for law in (self, other))
        if not (self._chain.field.symbols or other._chain.field.symbols):
            return to_sympy(total_variation(self._chain, ours, theirs))
        # Each law has a field of its own, so with symbols sympy takes the differences.
        gaps = (
            (self._value(ours, tree) - other._value(theirs, tree)).cancel()
            for tree in ours.keys() | theirs.keys()
        )
        return sum(map(abs, gaps)) / 2

    def _value(self, law: Law, tree: int) -> Any:
        return self._chain.field.sympy(law.get(tree, self._chain.field.zero))


def law_rows(law: TreeLaw) -> Iterator[tuple[list[Arc], str]]:
    """Each tree's arcs and its probability as text, for printing and drawing."""
    chain, masses = law._chain, law._law
    return ((chain.decode(t), chain.field.text(masses[t])) for t in smallest_first(chain, masses))
