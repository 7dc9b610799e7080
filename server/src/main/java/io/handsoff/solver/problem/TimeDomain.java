package io.handsoff.solver.problem;

/** Whether a plant's matrices give the next state or the state's rate of change. */
public enum TimeDomain {
  /** Always refused. */
  UNSPECIFIED,
  DISCRETE,
  CONTINUOUS
}
