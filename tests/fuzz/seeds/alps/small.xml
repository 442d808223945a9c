<LATTICES>
<LATTICE name="line" dimension="1"><PARAMETER name="a" default="1"/><BASIS><VECTOR>a</VECTOR></BASIS></LATTICE>
<UNITCELL name="cell" dimension="1" vertices="1"><EDGE type="1"><SOURCE vertex="1"/><TARGET vertex="1" offset="1"/></EDGE></UNITCELL>
<LATTICEGRAPH name="ring"><FINITELATTICE><LATTICE ref="line"/><PARAMETER name="W" default="4"/><EXTENT dimension="1" size="W"/><BOUNDARY type="periodic"/></FINITELATTICE><UNITCELL ref="cell"/></LATTICEGRAPH>
<GRAPH name="pair" vertices="2"><VERTEX id="1"/><EDGE source="1" target="2" type="0"/></GRAPH>
</LATTICES>
