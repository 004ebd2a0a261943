apiVersion: v2
name: evenfeed
description: Arc-length maps and interpolation points for NURBS toolpaths, over gRPC
type: application
version: 0.1.0
appVersion: 0.1.0
