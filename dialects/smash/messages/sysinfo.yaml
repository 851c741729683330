version: 1
messages:
  sysinfo: |-
    System: {system}
    Hostname: {host}
    Kernel: {kernel}
    Architecture: {machine}
    Boot Time: {booted}
