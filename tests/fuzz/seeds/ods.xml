<a><style name="h"><table-properties display="false"/></style><table name="S" style-name="h">
<table-row><table-cell number-rows-spanned="2" number-columns-spanned="2"><annotation><p>a</p>
</annotation><p>b<s/></p></table-cell><covered-table-cell/><table-cell date-value="2021-03-01"/>
</table-row><table-row number-rows-repeated="2"><table-cell value="1" number-columns-repeated="2"/>
</table-row></table><table name="T"/></a>
