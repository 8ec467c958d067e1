interface = gnome.compile_resources('interface', 'interface.gresource.xml', c_name: 'brote_interface')
