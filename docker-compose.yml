# Neo4j and a scheduled sync. docs/scheduling.md shows how to load data and change the job.
services:
  # Neo4j's image prints a password that it cannot take. This refuses one first, and keeps it out of the log.
  check-password:
    image: neo4j:5.26.30-community
    network_mode: none
    environment:
      PASSWORD: ${NEO4J_PASSWORD:?Set NEO4J_PASSWORD to 8 characters or more}
    entrypoint:
      - sh
      - -c
      - |
        case "$$PASSWORD" in
          */*) echo "NEO4J_PASSWORD must not hold a slash. Choose another."; exit 2 ;;
          ????????*) ;;
          *) echo "NEO4J_PASSWORD needs 8 characters or more. Choose another."; exit 2 ;;
        esac

  neo4j:
    image: neo4j:5.26.30-community
    restart: unless-stopped
    depends_on:
      check-password:
        condition: service_completed_successfully
    ports:
      - "127.0.0.1:7474:7474"
      - "127.0.0.1:7687:7687"
    environment:
      NEO4J_AUTH: neo4j/${NEO4J_PASSWORD}
      NEO4J_dbms_usage__report_enabled: "false"
      NEO4J_client_allow__telemetry: "false"
    volumes:
      - data:/data
    healthcheck:
      test: ["CMD-SHELL", "NEO4J_USERNAME=neo4j NEO4J_PASSWORD=\"$${NEO4J_AUTH#*/}\" cypher-shell 'RETURN 1'"]
      interval: 10s
      timeout: 20s
      retries: 12

  sync:
    build: .
    restart: unless-stopped
    depends_on:
      neo4j:
        condition: service_healthy
    environment:
      NEO4J_URI: bolt://neo4j:7687
      NEO4J_PASSWORD: ${NEO4J_PASSWORD}
      TZ: ${TZ:-UTC}
    working_dir: /job
    volumes:
      - ${HAPPYGRAPH_FOLDER:-./examples}:/job:ro
      - cache:/home/happygraph/.cache # The model, and the compiled code.
    command: ["sync", "--schedule", "${HAPPYGRAPH_SCHEDULE:-1h}"]
    stop_grace_period: 1m

volumes:
  data:
  cache:
