<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/brote">
    <file>brote-model.lang</file>
    <file>editor.ui</file>
    <file>export.ui</file>
    <file>import.ui</file>
    <file>lessons.ui</file>
    <file>notes.ui</file>
    <file>results.ui</file>
    <file>style.css</file>
    <file>window.ui</file>
  </gresource>
</gresources>
