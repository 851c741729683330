version: 1
messages:
  file_type: '{path}''s type is "{type}" and takes up {size} bytes'
  type_regular: regular file
  type_directory: directory
  type_link: symbolic link
  type_fifo: FIFO
  type_socket: socket
  type_character: character device
  type_block: block device
