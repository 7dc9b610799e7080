# Values that turn on every option of the chart.
image:
  repository: registry.example:5000/control/handsoff
  digest: sha256:0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef
imagePullSecrets: [{name: registry}]
server: {engine: dual-simplex, logFormat: text, extraArgs: [--max-sessions=2000]}
auth: {existingSecret: tokens}
tls: {existingSecret: tls, clientCaSecret: stations}
test: {serverName: solver.example, caKey: "", clientSecret: station}
resources: {limits: {cpu: 1500m, memory: 2147483648}}
jvm: {extraOptions: [-XX:+AlwaysPreTouch]}
service: {type: LoadBalancer, port: 443, annotations: {example.org/internal: "true"}}
podDisruptionBudget: {maxUnavailable: 25%}
autoscaling: {enabled: true}
networkPolicy:
  enabled: true
  clients: [{ipBlock: {cidr: 192.0.2.0/24}}]
  scrapers: [{namespaceSelector: {matchLabels: {kubernetes.io/metadata.name: monitoring}}}]
serviceMonitor: {enabled: true, labels: {release: monitoring}}
prometheusRule: {enabled: true, labels: {release: monitoring}}
dashboard: {enabled: true, annotations: {grafana_folder: Control}}
podAnnotations: {example.org/owner: gnc}
podLabels: {team: gnc}
extraEnv: [{name: HANDSOFF_MAX_QUEUE, valueFrom: {configMapKeyRef: {name: limits, key: queue}}}]
priorityClassName: control
nodeSelector: {kubernetes.io/os: linux}
tolerations: [{key: control, operator: Exists, effect: NoSchedule}]
affinity:
  nodeAffinity:
    requiredDuringSchedulingIgnoredDuringExecution:
      nodeSelectorTerms: [{matchExpressions: [{key: pool, operator: In, values: [control]}]}]
topologySpreadConstraints:
  - topologyKey: topology.kubernetes.io/zone
    maxSkew: 1
    whenUnsatisfiable: DoNotSchedule
    labelSelector: {matchLabels: {team: gnc}}
