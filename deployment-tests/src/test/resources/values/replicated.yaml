replicaCount: 3
postgresql:
  url: jdbc:postgresql://database:5432/evenfeed
  existingSecret: database
