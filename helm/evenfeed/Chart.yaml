apiVersion: v2
name: evenfeed
description: Arc-length maps and interpolation points for NURBS toolpaths, over gRPC
type: application
version: 0.2.0
appVersion: 0.2.0
