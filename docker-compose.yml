# Three nodes with mutual TLS and a token, both made at the first start. See docs/cluster.md.
#
#   docker compose up --detach --wait
#   docker compose exec -T node1 eigenpeel submit - -k 2 < iris.csv

x-node: &node
  build: .
  init: true
  # A node that was cut off exits, and joins again as a new member.
  restart: unless-stopped
  # Time to leave the cluster and hand the queue over.
  stop_grace_period: 40s
  environment:
    # Each node takes a third of the host's cores, unless EIGENPEEL_THREADS gives a number.
    EIGENPEEL_NODES_ON_HOST: "3"
    EIGENPEEL_THREADS: ${EIGENPEEL_THREADS:-}
    EIGENPEEL_SECRETS: /srv/secrets/cluster
    EIGENPEEL_TOKEN_FILE: /srv/secrets/cluster/token
    EIGENPEEL_URL: http://node1:8070,http://node2:8070,http://node3:8070
  volumes:
    - store:/srv/store
    - secrets:/srv/secrets
    - ${EIGENPEEL_DATA:-./data}:/srv/data:ro
  healthcheck:
    test: [CMD, curl, --fail, --silent, --max-time, "4", "http://127.0.0.1:8070/v1/health"]
    interval: 5s
    timeout: 5s
    retries: 3
    start_period: 60s

services:
  node1:
    <<: *node
    command: >-
      node --host node1 --bind 0.0.0.0 --seeds node1:7070,node2:7070,node3:7070
      --store /srv/store --data-root /srv/data --tls-dir /srv/secrets/cluster --memory ${EIGENPEEL_MEMORY:-2g}
    ports: ["127.0.0.1:8070:8070"]

  node2:
    <<: *node
    command: >-
      node --host node2 --bind 0.0.0.0 --seeds node1:7070,node2:7070,node3:7070
      --store /srv/store --data-root /srv/data --tls-dir /srv/secrets/cluster --memory ${EIGENPEEL_MEMORY:-2g}
    ports: ["127.0.0.1:8071:8070"]

  node3:
    <<: *node
    command: >-
      node --host node3 --bind 0.0.0.0 --seeds node1:7070,node2:7070,node3:7070
      --store /srv/store --data-root /srv/data --tls-dir /srv/secrets/cluster --memory ${EIGENPEEL_MEMORY:-2g}
    ports: ["127.0.0.1:8072:8070"]

volumes:
  store:
  secrets:
