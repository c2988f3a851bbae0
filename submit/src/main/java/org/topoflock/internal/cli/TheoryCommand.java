package org.topoflock.internal.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.topoflock.internal.input.Decimals;
import org.topoflock.model.Parameter;
import org.topoflock.model.Theory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
    name = "theory",
    description = "Prints the macroscopic model's coefficients and predictions as CSV.",
    footer = {"  topoflock theory --kappa 5 10 20", "  topoflock theory --kappa 10 --wavelength 2"})
final class TheoryCommand implements Callable<Integer> {
  @Spec private CommandSpec command;

  @Option(
      names = "--kappa",
      paramLabel = "K",
      arity = "1..*",
      required = true,
      description = "One concentration for each row.")
  private List<Double> kappas = new ArrayList<>();

  @Option(names = "--speed", paramLabel = "C0", description = "The default is 1.")
  private double speed = 1;

  @Option(
      names = "--wavelength",
      paramLabel = "L",
      description = "The mill's box length divided by its winding. The default is 1.")
  private double wavelength = 1;

  @Override
  public Integer call() {
    kappas.forEach(kappa -> check(Parameter.KAPPA, kappa));
    check(Parameter.SPEED, speed);
    if (wavelength == 0) {
      throw new ParameterException(command.commandLine(), "--wavelength must not be 0");
    }
    PrintWriter out = command.commandLine().getOut();
    out.println("kappa,c1,c2,c3,c4,gop_twisted,gop_flock,yaw_rate,wave_speed");
    for (double kappa : kappas) {
      Theory theory = Theory.of(kappa, speed);
      out.println(
          DoubleStream.of(
                  kappa,
                  theory.c1(),
                  theory.c2(),
                  theory.c3(),
                  theory.c4(),
                  theory.twistedGop(),
                  theory.flockGop(),
                  theory.yawRate(2 * Math.PI / wavelength),
                  theory.waveSpeed())
              .mapToObj(TheoryCommand::cell)
              .collect(Collectors.joining(",")));
    }
    return Main.DONE;
  }

  private void check(Parameter parameter, double value) {
    parameter
        .objection(value)
        .ifPresent(
            why -> {
              throw new ParameterException(
                  command.commandLine(), "--" + parameter.key() + " " + why);
            });
  }

  /** Ten digits, which the quadrature supports. An empty cell is an undefined value. */
  private static String cell(double value) {
    return Double.isFinite(value) ? Decimals.rounded(value, 10) : "";
  }
}
