apiVersion: v2
name: handsoff
description: Sparse optimal control over an infinite horizon, as a gRPC service
type: application
version: 0.2.0
appVersion: "0.2.0"
# The preStop sleep action is on by default from 1.30.
kubeVersion: ">=1.30.0-0"
