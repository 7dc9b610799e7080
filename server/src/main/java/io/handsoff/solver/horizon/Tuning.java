package io.handsoff.solver.horizon;

public final class Tuning {
  public static final double A = Double.parseDouble(System.getProperty("A", "1.2"));
  public static final double B = Double.parseDouble(System.getProperty("B", "1.2"));
  public static final double C = Double.parseDouble(System.getProperty("C", "2"));
  public static final double D = Double.parseDouble(System.getProperty("D", "1.6"));
}
