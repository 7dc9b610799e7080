package io.handsoff.bench.service;

import io.grpc.Channel;
import io.handsoff.v1.ControlResponse;
import io.handsoff.v1.Open;
import io.handsoff.v1.SolveResponse;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The real server's answers, for the no-op server to repeat.
 *
 * @param streams for each opening its response, then one for each moment of its flight
 */
record Recording(SolveResponse solve, Map<Open, List<ControlResponse>> streams) {
  static Recording of(Channel channel, List<Flight> flights) throws InterruptedException {
    Map<Open, List<ControlResponse>> streams = new HashMap<>();
    for (Flight flight : flights) {
      StreamCaller stream = new StreamCaller(channel, flight);
      List<ControlResponse> responses = new ArrayList<>(List.of(stream.last()));
      while (responses.size() <= flight.moments().size()) {
        stream.call();
        responses.add(stream.last());
      }
      streams.put(flight.open(), responses);
    }
    return new Recording(new SolveCaller(channel).solve(), streams);
  }

  void write(DataOutputStream out) throws IOException {
    solve.writeDelimitedTo(out);
    out.writeInt(streams.size());
    for (Map.Entry<Open, List<ControlResponse>> stream : streams.entrySet()) {
      stream.getKey().writeDelimitedTo(out);
      out.writeInt(stream.getValue().size());
      for (ControlResponse response : stream.getValue()) {
        response.writeDelimitedTo(out);
      }
    }
    out.flush();
  }

  static Recording read(DataInputStream in) throws IOException {
    SolveResponse solve = SolveResponse.parseDelimitedFrom(in);
    Map<Open, List<ControlResponse>> streams = new HashMap<>();
    for (int flights = in.readInt(); flights > 0; flights--) {
      List<ControlResponse> responses = new ArrayList<>();
      streams.put(Open.parseDelimitedFrom(in), responses);
      for (int left = in.readInt(); left > 0; left--) {
        responses.add(ControlResponse.parseDelimitedFrom(in));
      }
    }
    return new Recording(solve, streams);
  }
}
