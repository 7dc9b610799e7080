# Helm values that a release's everything.yaml and manual leave at their defaults.
image: {tag: "1.2", pullPolicy: Always}
fullnameOverride: solver
replicaCount: 5
server: {drainSeconds: 45}
auth: {existingSecret: tokens, existingSecretKey: tokens.txt}
tls: {existingSecret: tls}
test: {caKey: authority.pem}
resources: {requests: {cpu: 3, memory: 512Mi}}
jvm: {heapPercent: 40, collector: Z}
rollout: {minReadySeconds: 10, preStopSeconds: 9}
serviceMonitor: {enabled: true, interval: 5s}
dashboard: {enabled: true, labels: {grafana_dashboard: control}}
podSecurityContext: {runAsUser: 1000}
securityContext: {readOnlyRootFilesystem: false}
---
auth: {enabled: false}
test: {enabled: false}
podDisruptionBudget: {enabled: false}
autoscaling: {enabled: true, maxReplicas: 4, targetCPUUtilizationPercentage: 80}
