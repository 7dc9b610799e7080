package io.handsoff.solver.model;

/** Whether a plant's matrices give the next state or the state's rate of change. */
public enum TimeDomain {
  /** Always refused. */
  UNSPECIFIED,
  DISCRETE,
  CONTINUOUS
}
