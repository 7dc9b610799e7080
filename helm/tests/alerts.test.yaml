# For `promtool test rules`. A check without exp_alerts requires silence.
rule_files: [../handsoff/files/alerts.yaml]
evaluation_interval: 1m
tests:
  - name: the last ready replica goes unready, and then vanishes
    interval: 1m
    input_series:
      - series: handsoff_ready{job="handsoff", instance="a"}
        values: 1x9 0x9 stale
      - series: handsoff_ready{job="handsoff", instance="b"}
        values: 0x19 stale
      - series: handsoff_ready{job="other"}
        values: 1x30
    alert_rule_test:
      - {alertname: HandsoffDown, eval_time: 9m}
      - {alertname: HandsoffDown, eval_time: 11m}
      - alertname: HandsoffDown
        eval_time: 12m
        exp_alerts:
          - exp_labels: {job: handsoff, severity: critical}
            exp_annotations:
              summary: No replica is ready, or none can be scraped
              description: Control loops have only their lookahead left. Look at the pods' events and logs.
      - alertname: HandsoffDown
        eval_time: 20m
        exp_alerts:
          - exp_labels: {job: handsoff, severity: critical}
            exp_annotations:
              summary: No replica is ready, or none can be scraped
              description: Control loops have only their lookahead left. Look at the pods' events and logs.

  - name: one replica cannot be scraped, one is stuck, and one warms up
    interval: 1m
    input_series:
      - series: up{job="handsoff", instance="a"}
        values: 0x15
      - series: up{job="handsoff", instance="b"}
        values: 1x15
      - series: handsoff_ready{job="handsoff", instance="b"}
        values: 0x15
      - series: handsoff_ready{job="handsoff", instance="c"}
        values: 0 1x14
    alert_rule_test:
      - {alertname: HandsoffReplicaDown, eval_time: 9m}
      - alertname: HandsoffReplicaDown
        eval_time: 10m
        exp_alerts:
          - exp_labels: {job: handsoff, instance: a, severity: warning}
            exp_annotations:
              summary: a is not ready, or cannot be scraped
              description: Read its log, and check that the network policy admits Prometheus.
          - exp_labels: {job: handsoff, instance: b, severity: warning}
            exp_annotations:
              summary: b is not ready, or cannot be scraped
              description: Read its log, and check that the network policy admits Prometheus.

  - name: a third restart
    interval: 1m
    input_series:
      - series: process_start_time_seconds{job="handsoff", instance="a"}
        values: 1x4 2x4 3x4 4x40
    alert_rule_test:
      - {alertname: HandsoffRestarting, eval_time: 14m}
      - alertname: HandsoffRestarting
        eval_time: 15m
        exp_alerts:
          - exp_labels: {job: handsoff, instance: a, severity: warning}
            exp_annotations:
              summary: a restarted 3 times in 30 minutes
              description: If it was killed for its memory, raise the limit or lower the heap's share.
      - {alertname: HandsoffRestarting, eval_time: 40m}

  - name: a single step without a plan, among good steps and a Solve without one
    interval: 1m
    input_series:
      - series: handsoff_solve_duration_seconds_count{job="handsoff", rpc="control", outcome="infeasible"}
        values: 0x9 1x10
      - series: handsoff_solve_duration_seconds_count{job="handsoff", rpc="control", outcome="optimal"}
        values: 0+100x20
      - series: handsoff_solve_duration_seconds_count{job="handsoff", rpc="control", outcome="feasible"}
        values: 0+100x20
      - series: handsoff_solve_duration_seconds_count{job="handsoff", rpc="solve", outcome="infeasible"}
        values: 0+100x20
    alert_rule_test:
      - {alertname: HandsoffStepsWithoutPlan, eval_time: 9m}
      - alertname: HandsoffStepsWithoutPlan
        eval_time: 10m
        exp_alerts:
          - exp_labels: {job: handsoff, outcome: infeasible, severity: critical}
            exp_annotations:
              summary: Control steps ended as infeasible
              description: A loop got no plan. The detail of its commands says why, and what to change.
      - {alertname: HandsoffStepsWithoutPlan, eval_time: 16m}

  - name: the share of slow steps goes from 0.5% to 2%, while every Solve is slow
    interval: 1m
    input_series:
      - series: handsoff_solve_duration_seconds_bucket{job="handsoff", rpc="control", le="0.01"}
        values: 0+995x19 19900+980x20
      - series: handsoff_solve_duration_seconds_bucket{job="handsoff", rpc="control", le="0.025"}
        values: 0+1000x40
      - series: handsoff_solve_duration_seconds_bucket{job="handsoff", rpc="control", le="+Inf"}
        values: 0+1000x40
      - series: handsoff_solve_duration_seconds_bucket{job="handsoff", rpc="solve", le="+Inf"}
        values: 0+1000x40
    alert_rule_test:
      - {alertname: HandsoffSlowSteps, eval_time: 25m}
      - alertname: HandsoffSlowSteps
        eval_time: 35m
        exp_alerts:
          - exp_labels: {job: handsoff, severity: warning}
            exp_annotations:
              summary: More than 1% of control steps take over 10 ms
              description: Add replicas or processors, or use the dual-simplex engine.

  - name: lasting refusals for room, beside one burst and bad requests
    interval: 1m
    input_series:
      - series: handsoff_rejections_total{job="handsoff", reason="queue"}
        values: 0+5x10
      - series: handsoff_rejections_total{job="handsoff", reason="memory"}
        values: 0 500x9
      - series: handsoff_rejections_total{job="handsoff", reason="invalid"}
        values: 0+5x10
    alert_rule_test:
      - {alertname: HandsoffOverloaded, eval_time: 5m}
      - alertname: HandsoffOverloaded
        eval_time: 6m
        exp_alerts:
          - exp_labels: {job: handsoff, reason: queue, severity: warning}
            exp_annotations:
              summary: Calls are being refused at the limit on queue
              description: Add replicas, or raise that limit.

  - name: streams pass 80% of their cap
    interval: 1m
    input_series:
      - series: handsoff_open_streams{job="handsoff", instance="a"}
        values: 80x14 85x15
      - series: handsoff_max_streams{job="handsoff", instance="a"}
        values: 100x30
    alert_rule_test:
      - {alertname: HandsoffStreamsNearLimit, eval_time: 24m}
      - alertname: HandsoffStreamsNearLimit
        eval_time: 25m
        exp_alerts:
          - exp_labels: {job: handsoff, instance: a, severity: warning}
            exp_annotations:
              summary: a has 85% of its streams open
              description: It may have no room for those of a replica that stops. Add replicas.

  - name: memory that is not cache passes 75% of its limit
    interval: 1m
    input_series:
      - series: handsoff_memory_used_bytes{job="handsoff", instance="a"}
        values: 85x30
      - series: handsoff_cache_bytes{job="handsoff", instance="a"}
        values: 10x14 5x15
      - series: handsoff_memory_limit_bytes{job="handsoff", instance="a"}
        values: 100x30
    alert_rule_test:
      - {alertname: HandsoffMemoryNearLimit, eval_time: 24m}
      - alertname: HandsoffMemoryNearLimit
        eval_time: 25m
        exp_alerts:
          - exp_labels: {job: handsoff, instance: a, severity: warning}
            exp_annotations:
              summary: a has handed out 80% of its memory
              description: Large problems and new streams will be refused. Add memory or replicas.

  - name: fallbacks go from a tenth to half, and warm steps do not hide it
    interval: 1m
    input_series:
      - series: handsoff_fallbacks_total{job="handsoff"}
        values: 0+10x29 300+50x30
      - series: handsoff_solve_duration_seconds_count{job="handsoff", engine="commons_math"}
        values: 0+90x29 2700+50x30
      - series: handsoff_solve_duration_seconds_count{job="handsoff", engine="dual_simplex"}
        values: 0+10x29 300+50x30
      - series: handsoff_solve_duration_seconds_count{job="handsoff", engine="none"}
        values: 0+10000x60
    alert_rule_test:
      - {alertname: HandsoffFrequentFallbacks, eval_time: 40m}
      - alertname: HandsoffFrequentFallbacks
        eval_time: 55m
        exp_alerts:
          - exp_labels: {job: handsoff, severity: info}
            exp_annotations:
              summary: The fallback engine gives 50% of the answers
              description: They are certified, but slower than need be. Use the dual-simplex engine.

  - name: one internal error, among drained streams
    interval: 1m
    input_series:
      - series: grpc_server_handled_total{job="handsoff", method="Control", code="INTERNAL"}
        values: 0x9 1x20
      - series: grpc_server_handled_total{job="handsoff", method="Control", code="UNAVAILABLE"}
        values: 0+10x30
    alert_rule_test:
      - {alertname: HandsoffInternalErrors, eval_time: 9m}
      - alertname: HandsoffInternalErrors
        eval_time: 10m
        exp_alerts:
          - exp_labels: {job: handsoff, method: Control, severity: warning}
            exp_annotations:
              summary: Control failed inside the server
              description: No request should cause this. The server's log has the stack trace.
      - {alertname: HandsoffInternalErrors, eval_time: 21m}

  - name: one mistyped token, and later a client that keeps trying
    interval: 1m
    input_series:
      - series: handsoff_rejections_total{job="handsoff", reason="unauthenticated"}
        values: 0 1x18 2+1x20
    alert_rule_test:
      - {alertname: HandsoffBadTokens, eval_time: 11m}
      - alertname: HandsoffBadTokens
        eval_time: 30m
        exp_alerts:
          - exp_labels: {job: handsoff, severity: warning}
            exp_annotations:
              summary: Calls keep coming without a valid token
              description: A client may have missed a rotation.

  - name: one step breaks a constraint, and still has a plan
    interval: 1m
    input_series:
      - series: handsoff_constraints_broken_total{job="handsoff"}
        values: 0x9 1x20
      - series: handsoff_solve_duration_seconds_count{job="handsoff", rpc="control", outcome="constraints_broken"}
        values: 0x9 1x20
    alert_rule_test:
      - {alertname: HandsoffConstraintsBroken, eval_time: 9m}
      - alertname: HandsoffConstraintsBroken
        eval_time: 10m
        exp_alerts:
          - exp_labels: {job: handsoff, severity: warning}
            exp_annotations:
              summary: Plans break hard constraints
              description: No plan could keep them, so those given break them least. The replies name the constraints.
      - {alertname: HandsoffStepsWithoutPlan, eval_time: 10m}
      - {alertname: HandsoffConstraintsBroken, eval_time: 16m}

  - name: answers go from 400 active rows to 600
    interval: 1m
    input_series:
      - series: handsoff_active_rows_count{job="handsoff"}
        values: 0+10x40
      - series: handsoff_active_rows_sum{job="handsoff"}
        values: 0+4000x19 80000+6000x20
    alert_rule_test:
      - {alertname: HandsoffManyActiveRows, eval_time: 30m}
      - alertname: HandsoffManyActiveRows
        eval_time: 40m
        exp_alerts:
          - exp_labels: {job: handsoff, severity: warning}
            exp_annotations:
              summary: Answers touch 600 constraint rows on average
              description: Such plans are slow. Drop redundant constraints, or sample more slowly.

  - name: a sensor fails on a, b sees one wild measurement, and c has too few to judge
    interval: 1m
    input_series:
      - series: handsoff_innovation_count{job="handsoff", instance="a"}
        values: 0+60x60
      - series: handsoff_innovation_sum{job="handsoff", instance="a"}
        values: 0+60x29 1800+300x30
      - series: handsoff_innovation_count{job="handsoff", instance="b"}
        values: 0+600x60
      - series: handsoff_innovation_sum{job="handsoff", instance="b"}
        values: 0+600x29 1000000+600x30
      - series: handsoff_innovation_count{job="handsoff", instance="c"}
        values: 0+0.5x60
      - series: handsoff_innovation_sum{job="handsoff", instance="c"}
        values: 0+2x60
    alert_rule_test:
      - {alertname: HandsoffSurprisingMeasurements, eval_time: 39m}
      - {alertname: HandsoffSurprisingMeasurements, eval_time: 45m}
      - alertname: HandsoffSurprisingMeasurements
        eval_time: 55m
        exp_alerts:
          - exp_labels: {job: handsoff, instance: a, severity: warning}
            exp_annotations:
              summary: The normalised innovation on a averages 5, where 1 is expected
              description: A model or a sensor has gone wrong, or the stated noise is too small. Do not trust the estimates.
