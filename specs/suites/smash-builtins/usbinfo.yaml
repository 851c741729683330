version: 2
messages:
  usb_device: "Device {number}: ID {vendor_id}:{product_id} {maker} {product} MaxPower: {power}mA"
  usb_none: "smash error: usbinfo: no USB devices found"
defaults: {stage: More builtins, basis: reference, needs: [usbinfo]}
cases:
  - name: usbinfo lists the devices by number
    proves: usbinfo
    hint: Read each folder of /sys/bus/usb/devices, skip those without devnum and the two ids, and sort the numbers as numbers.
    buses:
      usb/devices/1-1/devnum: "10\n"
      usb/devices/1-1/idVendor: "0bad\n"
      usb/devices/1-1/idProduct: "cafe\n"
      usb/devices/1-1/manufacturer: "Some Maker\n"
      usb/devices/1-1/product: "Some Stick\n"
      usb/devices/1-1/bMaxPower: "500mA\n"
      usb/devices/1-1:1.0/bInterfaceClass: "08\n"
      usb/devices/1-2/devnum: "9\n"
      usb/devices/1-2/idVendor: "0001\n"
      usb/devices/1-2/idProduct: "0002\n"
      usb/devices/1-2/manufacturer: "Other\n"
      usb/devices/1-2/product: "Mouse\n"
      usb/devices/1-2/bMaxPower: "98mA\n"
    steps:
      - type: usbinfo ignored
      - expect:
          - {message: usb_device, number: 9, vendor_id: "0001", product_id: "0002", maker: Other, product: Mouse, power: 98}
          - {message: usb_device, number: 10, vendor_id: 0bad, product_id: cafe, maker: Some Maker, product: Some Stick, power: 500}
        words: true
      - silent: both

  - name: usbinfo marks a missing maker or product
    hint: A device need not have these two files. Print N/A for each that it lacks.
    buses:
      usb/devices/1-1/devnum: "3\n"
      usb/devices/1-1/idVendor: "0bad\n"
      usb/devices/1-1/idProduct: "cafe\n"
      usb/devices/1-1/bMaxPower: "2mA\n"
    steps:
      - type: usbinfo
      - expect: {message: usb_device, number: 3, maker: N/A, product: N/A}

  - name: usbinfo says when there is no device
    hint: The error is for an empty list, and goes to cerr.
    merged: false
    buses: {usb/devices/: ""}
    steps:
      - type: usbinfo
      - {expect: {message: usb_none}, words: true, on: stderr}
