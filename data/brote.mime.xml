<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-brote">
    <comment>Brote scenario</comment>
    <comment xml:lang="es">Escenario de Brote</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.brote"/>
    <magic><match type="string" offset="0:3" value="[brote]"/></magic>
  </mime-type>
</mime-info>
