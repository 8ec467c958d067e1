<a><Relationship Id="a" Target="sheet.xml"/><Relationship Type="/styles" Target="sheet.xml"/>
<sheet name="S" id="a"/><workbookPr date1904="1"/><si><t>a_x000D_</t><rPh><t>b</t></rPh></si>
<numFmt numFmtId="170" formatCode="[$]d_m"/><cellXfs><xf numFmtId="170"/></cellXfs>
<row r="1"><c r="A1" t="s"><v>0</v></c><c r="C1" s="0"><v>43903</v></c></row>
<row><c r="B2" s="1"><v>2020</v></c></row><mergeCell ref="A1:B2"/></a>
