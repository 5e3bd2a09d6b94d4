# Three engine nodes on three NATS servers, with the sample desk. See docs/cluster.md.
#
#   docker compose up --build --wait
#   curve-engine publish samples/desk-ticks.csv --speed 60 --server localhost:50051,localhost:50052,localhost:50053
#   curve-engine watch us-treasury --server localhost:50051,localhost:50052,localhost:50053
#
# There is no TLS and no token here, so the engines' ports open on this machine's loopback alone, and NATS's not at all.
name: curve-engine

x-nats: &nats
  image: nats:2-alpine
  restart: unless-stopped
  # Each server takes its host's name.
  entrypoint: [sh, -c, 'exec nats-server --name "$$(hostname)" "$$@"', nats-server]
  command:
    - --jetstream
    - --store_dir=/data
    - --http_port=8222
    - --cluster_name=curve-engine
    - --cluster=nats://0.0.0.0:6222
    - --routes=nats://nats-1:6222,nats://nats-2:6222,nats://nats-3:6222
  healthcheck:
    test: [CMD, wget, --quiet, --output-document=/dev/null, "http://127.0.0.1:8222/healthz"]
    interval: 2s
    start_period: 30s

x-engine: &engine
  build: .
  restart: unless-stopped
  command:
    - serve
    - --config=/samples/desk.jsonc
    - --nats=nats://nats-1:4222,nats://nats-2:4222,nats://nats-3:4222
    - --data=/data
    - --listen=0.0.0.0
    - --insecure
  depends_on:
    nats-1: { condition: service_healthy }
    nats-2: { condition: service_healthy }
    nats-3: { condition: service_healthy }

services:
  nats-1: { <<: *nats, hostname: nats-1, volumes: ["nats-1:/data"] }
  nats-2: { <<: *nats, hostname: nats-2, volumes: ["nats-2:/data"] }
  nats-3: { <<: *nats, hostname: nats-3, volumes: ["nats-3:/data"] }
  engine-1: { <<: *engine, volumes: ["engine-1:/data"], ports: ["127.0.0.1:50051:50051", "127.0.0.1:8081:8080"] }
  engine-2: { <<: *engine, volumes: ["engine-2:/data"], ports: ["127.0.0.1:50052:50051", "127.0.0.1:8082:8080"] }
  engine-3: { <<: *engine, volumes: ["engine-3:/data"], ports: ["127.0.0.1:50053:50051", "127.0.0.1:8083:8080"] }

volumes:
  nats-1:
  nats-2:
  nats-3:
  engine-1:
  engine-2:
  engine-3:
