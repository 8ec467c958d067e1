<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/">
    <file>models/seir.model</file>
    <file>models/si.model</file>
    <file>models/sir-births.model</file>
    <file>models/sir.model</file>
    <file>models/sird.model</file>
    <file>models/sirs-v.model</file>
    <file>models/sirs.model</file>
    <file>models/sis.model</file>
  </gresource>
</gresources>
