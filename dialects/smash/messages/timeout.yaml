version: 1
messages:
  got_alarm: "smash: got an alarm"
  timed_out: {text: "smash: {line} timed out!", fields: [pid]}
