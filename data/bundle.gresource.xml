<?xml version="1.0" encoding="UTF-8"?>
<gresources>
  <gresource prefix="/">
    <file>lessons/01-flatten-the-curve.brote</file>
    <file>lessons/02-herd-immunity.brote</file>
    <file>lessons/03-model-family.brote</file>
    <file>lessons/04-logistic.brote</file>
    <file>lessons/05-euler-vs-rk4.brote</file>
    <file>lessons/06-euler-fails.brote</file>
    <file>lessons/07-bogota.brote</file>
    <file>lessons/08-flu-vaccine.brote</file>
    <file>lessons/09-boarding-school.brote</file>
    <file>lessons/10-eyam.brote</file>
    <file>lessons/11-chance.brote</file>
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
