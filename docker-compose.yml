# labunc in production, behind a TLS proxy on this host. Settings are in .env: see .env.example.
name: labunc

x-labunc: &labunc
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  volumes: ["data:/data"]
  environment:
    DATABASE_URL: postgres://labunc:${POSTGRES_PASSWORD:?set it in .env}@postgres:5432/labunc
    REDIS_URL: redis://:${REDIS_PASSWORD:?set it in .env}@redis:6379/0
    LABUNC_SECRET_KEY: ${LABUNC_SECRET_KEY:?set it in .env}
    LABUNC_URL: ${LABUNC_URL:?set it in .env}
    LABUNC_TIME_ZONE: ${LABUNC_TIME_ZONE:?set it in .env}
    LABUNC_TRUSTED_PROXY: ${LABUNC_TRUSTED_PROXY:-172.30.25.1}
    LABUNC_IDLE_MINUTES: ${LABUNC_IDLE_MINUTES:-30}
    LABUNC_API_RATE: ${LABUNC_API_RATE:-600/minute}
    LABUNC_JOB_TIMEOUT: ${LABUNC_JOB_TIMEOUT:-30}
    LABUNC_SIGNING_KEY: ${LABUNC_SIGNING_KEY:-}
    LABUNC_SIGNING_PASSWORD: ${LABUNC_SIGNING_PASSWORD:-}
    LABUNC_MAIL_FROM: ${LABUNC_MAIL_FROM:-labunc@localhost}
    EMAIL_URL: ${EMAIL_URL:-}
  depends_on:
    migrate: { condition: service_completed_successfully }
    redis: { condition: service_healthy }

services:
  postgres:
    image: postgres:15
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_DB: labunc
      POSTGRES_USER: labunc
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, on which the server does not listen while it first sets itself up.
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, labunc]
      interval: 5s
      retries: 20

  redis:
    image: redis:7
    restart: unless-stopped
    # It keeps nothing on disk: jobs are in the database, and a lost message is sent again.
    command:
      [redis-server, --bind, 0.0.0.0, --port, "6379", --save, "", --requirepass, "${REDIS_PASSWORD:?set it in .env}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?set it in .env}
    healthcheck:
      test: [CMD, redis-cli, -e, -p, "6379", ping]
      interval: 5s
      retries: 20

  migrate:
    <<: *labunc
    command: [labunc, migrate]
    restart: "no"
    depends_on:
      postgres: { condition: service_healthy }

  web:
    <<: *labunc
    command: [labunc, serve, --host, 0.0.0.0, --port, "8000"]
    ports: ["127.0.0.1:${WEB_PORT:-8000}:8000"]
    healthcheck:
      test: [CMD, labunc, health, web, --port, "8000"]
      interval: 30s
      timeout: 30s
      start_period: 60s

  worker:
    <<: *labunc
    command: [labunc, worker]
    deploy:
      replicas: ${WORKERS:-2}
    healthcheck:
      test: [CMD, labunc, health, worker]
      interval: 30s
      timeout: 30s
      start_period: 60s

volumes:
  data:
  postgres:

networks:
  default:
    # Fixed, because a proxy on the host is seen as the gateway, and is trusted by that address.
    ipam:
      config: [{ subnet: 172.30.25.0/24, gateway: 172.30.25.1 }]
