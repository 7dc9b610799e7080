# A Prometheus rule file for servers scraped as job="handsoff". The chart's PrometheusRule narrows
# that matcher to its own release.
groups:
  - name: handsoff
    rules:
      - alert: HandsoffDown
        expr: >-
          max by (namespace, job) (handsoff_ready{job="handsoff"}) == 0
          or absent(handsoff_ready{job="handsoff"})
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No replica is ready, or none can be scraped
          description: Control loops have only their lookahead left. Look at the pods' events and logs.

      - alert: HandsoffReplicaDown
        expr: up{job="handsoff"} == 0 or handsoff_ready{job="handsoff"} == 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} is not ready, or cannot be scraped"
          description: Read its log, and check that the network policy admits Prometheus.

      - alert: HandsoffRestarting
        expr: changes(process_start_time_seconds{job="handsoff"}[30m]) >= 3
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} restarted {{ $value }} times in 30 minutes"
          description: If it was killed for its memory, raise the limit or lower the heap's share.

      # One such step is enough: a plant is then running on an input that is not known to save it.
      - alert: HandsoffStepsWithoutPlan
        expr: >-
          sum by (namespace, job, outcome) (increase(handsoff_solve_duration_seconds_count{job="handsoff",
          rpc="control", outcome!~"optimal|feasible|constraints_broken"}[5m])) > 0
        labels: {severity: critical}
        annotations:
          summary: Control steps ended as {{ $labels.outcome }}
          description: A loop got no plan. The detail of its commands says why, and what to change.

      - alert: HandsoffConstraintsBroken
        expr: sum by (namespace, job) (increase(handsoff_constraints_broken_total{job="handsoff"}[5m])) > 0
        labels: {severity: warning}
        annotations:
          summary: Plans break hard constraints
          description: No plan could keep them, so those given break them least. The replies name the constraints.

      - alert: HandsoffManyActiveRows
        expr: >-
          sum by (namespace, job) (rate(handsoff_active_rows_sum{job="handsoff"}[5m]))
          / sum by (namespace, job) (rate(handsoff_active_rows_count{job="handsoff"}[5m])) > 500
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Answers touch {{ $value | humanize }} constraint rows on average
          description: Such plans are slow. Drop redundant constraints, or sample more slowly.

      # By replica, so that fewer healthy loops dilute a faulty one. With one output, the mean of ten
      # sound measurements passes 3 about once in 1,200 times. One wild measurement leaves the window
      # before the alert fires.
      - alert: HandsoffSurprisingMeasurements
        expr: >-
          sum by (namespace, job, instance) (increase(handsoff_innovation_sum{job="handsoff"}[10m]))
          / (sum by (namespace, job, instance) (increase(handsoff_innovation_count{job="handsoff"}[10m])) >= 10) > 3
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: The normalised innovation on {{ $labels.instance }} averages {{ $value | humanize }}, where 1 is expected
          description: A model or a sensor has gone wrong, or the stated noise is too small. Do not trust the estimates.

      - alert: HandsoffSlowSteps
        expr: >-
          histogram_quantile(0.99, sum by (namespace, job, le)
          (rate(handsoff_solve_duration_seconds_bucket{job="handsoff", rpc="control"}[5m]))) > 0.01
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: More than 1% of control steps take over 10 ms
          description: Add replicas or processors, or use the dual-simplex engine.

      - alert: HandsoffOverloaded
        expr: >-
          sum by (namespace, job, reason) (rate(handsoff_rejections_total{job="handsoff",
          reason=~"sessions|connections|queue|memory"}[2m])) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Calls are being refused at the limit on {{ $labels.reason }}
          description: Add replicas, or raise that limit.

      - alert: HandsoffStreamsNearLimit
        expr: handsoff_open_streams{job="handsoff"} / handsoff_max_streams{job="handsoff"} > 0.8
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} has {{ $value | humanizePercentage }} of its streams open"
          description: It may have no room for those of a replica that stops. Add replicas.

      # The cache gives way when memory is needed. Refusals begin at seven eighths.
      - alert: HandsoffMemoryNearLimit
        expr: >-
          (handsoff_memory_used_bytes{job="handsoff"} - handsoff_cache_bytes{job="handsoff"})
          / handsoff_memory_limit_bytes{job="handsoff"} > 0.75
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} has handed out {{ $value | humanizePercentage }} of its memory"
          description: Large problems and new streams will be refused. Add memory or replicas.

      - alert: HandsoffFrequentFallbacks
        expr: >-
          sum by (namespace, job) (rate(handsoff_fallbacks_total{job="handsoff"}[10m]))
          / sum by (namespace, job) (rate(handsoff_solve_duration_seconds_count{job="handsoff",
          engine!="none"}[10m])) > 0.2
        for: 15m
        labels: {severity: info}
        annotations:
          summary: The fallback engine gives {{ $value | humanizePercentage }} of the answers
          description: They are certified, but slower than need be. Use the dual-simplex engine.

      - alert: HandsoffInternalErrors
        expr: >-
          sum by (namespace, job, method) (increase(grpc_server_handled_total{job="handsoff",
          code=~"INTERNAL|UNKNOWN"}[10m])) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.method }} failed inside the server"
          description: No request should cause this. The server's log has the stack trace.

      - alert: HandsoffBadTokens
        expr: >-
          sum by (namespace, job) (rate(handsoff_rejections_total{job="handsoff",
          reason="unauthenticated"}[5m])) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Calls keep coming without a valid token
          description: A client may have missed a rotation.
