persistence:
  existingClaim: plans
tls:
  existingSecret: certificate
serviceMonitor:
  enabled: true
  tlsConfig:
    serverName: evenfeed.example
networkPolicy:
  enabled: true
  httpFrom: []
