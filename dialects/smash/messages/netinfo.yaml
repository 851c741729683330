version: 1
messages:
  netinfo: |-
    IP Address: {address}
    Subnet Mask: {mask}
    Default Gateway: {gateway}
    DNS Servers: {servers}
  netinfo_no_name: "smash error: netinfo: interface not specified"
  netinfo_unknown: "smash error: netinfo: interface {name} does not exist"
