version: 1
messages:
  usb_device: "Device {number}: ID {vendor_id}:{product_id} {maker} {product} MaxPower: {power}mA"
  # Stands for what a device does not tell.
  usb_untold: N/A
  usb_none: "smash error: usbinfo: no USB devices found"
