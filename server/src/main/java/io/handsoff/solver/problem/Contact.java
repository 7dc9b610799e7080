package io.handsoff.solver.problem;

/** A step at which a constraint shapes a plan or is broken: the contract's Contact. */
public record Contact(int constraint, int step, double multiplier, double excess) {}
