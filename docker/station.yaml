# One station: docker compose -f docker/station.yaml up -d
# Its settings are in station.ini. To key, set KEYER_PORT to the serial port, such as /dev/ttyUSB0.
services:
  brass:
    build:
      context: ..
      dockerfile: docker/Dockerfile
    command: serve --config /etc/brass/brass.ini
    # Each start blips a serial port's key line. Without a keyer, unless-stopped suits better.
    restart: on-failure:5
    ports:
      # There is no login. Drop "127.0.0.1:" to open a port to the network.
      - 127.0.0.1:8073:8073
      - 127.0.0.1:7300:7300
    volumes:
      - ./station.ini:/etc/brass/brass.ini:ro
      - state:/var/lib/brass
      # The folder, and the rule below, let a radio come back under a new device number.
      - /dev/bus/usb:/dev/bus/usb
    device_cgroup_rules:
      - c 189:* rw
    devices:
      - ${KEYER_PORT:-/dev/null}:/dev/keyer
    ulimits:
      rtprio: 10
    read_only: true
    tmpfs: /tmp
    cap_drop: [ALL]
    security_opt: [no-new-privileges]

volumes:
  state:
