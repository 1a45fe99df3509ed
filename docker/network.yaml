# Two nodes, a broker and a hub: docker compose -f docker/network.yaml up -d
# The nodes play the demo until nodes.ini names their radios.
x-brass: &brass
  build:
    context: ..
    dockerfile: docker/Dockerfile
  depends_on: [broker]
  restart: unless-stopped
  read_only: true
  tmpfs: /tmp
  cap_drop: [ALL]
  security_opt: [no-new-privileges]

services:
  broker:
    image: eclipse-mosquitto:2
    restart: unless-stopped
    volumes:
      - ./mosquitto.conf:/mosquitto/config/mosquitto.conf:ro

  hub:
    <<: *brass
    command: serve --node hub --mqtt broker:1883 --http 0.0.0.0:8073 --telnet 0.0.0.0:7300
    ports:
      # There is no login. Drop "127.0.0.1:" to open a port to the network.
      - 127.0.0.1:8073:8073
      - 127.0.0.1:7300:7300
    volumes:
      - hub:/var/lib/brass

  attic:
    <<: *brass
    command: serve --config /etc/brass/brass.ini --node attic --receiver attic
    ports:
      - 127.0.0.1:8074:8073
    volumes:
      - ./nodes.ini:/etc/brass/brass.ini:ro
      - attic:/var/lib/brass

  garden:
    <<: *brass
    command: serve --config /etc/brass/brass.ini --node garden --receiver garden
    ports:
      - 127.0.0.1:8075:8073
    volumes:
      - ./nodes.ini:/etc/brass/brass.ini:ro
      - garden:/var/lib/brass

volumes:
  hub:
  attic:
  garden:
