<?xml version="1.0"?>
<!-- A small library in the ALPS format, for the tests. -->
<LATTICES>
  <LATTICE name="box" dimension="2">
    <PARAMETER name="a" default="1"/>
    <PARAMETER name="b" default="a"/>
    <BASIS><VECTOR>a 0</VECTOR><VECTOR>0 b</VECTOR></BASIS>
  </LATTICE>
  <LATTICE name="rhombus" dimension="2">
    <PARAMETER name="a" default="2"/>
    <BASIS><VECTOR>a 0</VECTOR><VECTOR>-a * cos(Pi/3) a*sqrt(1 + 2)/2</VECTOR></BASIS>
  </LATTICE>
  <UNITCELL name="box" dimension="2" vertices="1">
    <EDGE><SOURCE vertex="1"/><TARGET vertex="1" offset="1 0"/></EDGE>
    <EDGE type="1"><SOURCE vertex="1" offset="3 -1"/><TARGET vertex="1" offset="3 0"/></EDGE>
  </UNITCELL>
  <UNITCELL name="stars" dimension="2">
    <VERTEX><COORDINATE>1/2 0</COORDINATE></VERTEX>
    <VERTEX><COORDINATE>0 1/2</COORDINATE></VERTEX>
    <VERTEX><COORDINATE>1/2 1/2</COORDINATE></VERTEX>
    <EDGE><SOURCE vertex="1"/><TARGET vertex="3"/></EDGE>
    <EDGE><SOURCE vertex="2"/><TARGET vertex="3"/></EDGE>
    <EDGE><SOURCE vertex="3"/><TARGET vertex="1" offset="0 1"/></EDGE>
    <EDGE><SOURCE vertex="3"/><TARGET vertex="2" offset="1 0"/></EDGE>
    <EDGE><SOURCE vertex="1"/><TARGET vertex="2" offset="1 0"/></EDGE>
    <EDGE><SOURCE vertex="2"/><TARGET vertex="1" offset="0 1"/></EDGE>
  </UNITCELL>
  <FINITELATTICE name="sheet">
    <LATTICE ref="rhombus"/>
    <PARAMETER name="W" default="L"/>
    <EXTENT dimension="1" size="L"/>
    <EXTENT dimension="2" size="W"/>
    <BOUNDARY type="periodic"/>
  </FINITELATTICE>
  <LATTICEGRAPH name="kagome"><FINITELATTICE ref="sheet"/><UNITCELL ref="stars"/></LATTICEGRAPH>
  <LATTICEGRAPH name="anisotropic triangular lattice 2 couplings">
    <FINITELATTICE ref="sheet"/>
    <UNITCELL dimension="2">
      <VERTEX/>
      <EDGE type="0"><SOURCE vertex="1"/><TARGET vertex="1" offset="0 1"/></EDGE>
      <EDGE type="0"><SOURCE vertex="1"/><TARGET vertex="1" offset="1 1"/></EDGE>
      <EDGE type="1"><SOURCE vertex="1"/><TARGET vertex="1" offset="1 0"/></EDGE>
    </UNITCELL>
  </LATTICEGRAPH>
  <LATTICEGRAPH name="ladder">
    <FINITELATTICE>
      <LATTICE ref="box"/>
      <PARAMETER name="W" default="2"/>
      <PARAMETER name="ACROSS" default="open"/>
      <EXTENT dimension="1" size="L"/>
      <EXTENT dimension="2" size="W"/>
      <BOUNDARY dimension="2" type="ACROSS"/>
    </FINITELATTICE>
    <UNITCELL ref="box"/>
  </LATTICEGRAPH>
  <LATTICEGRAPH name="torus">
    <FINITELATTICE><LATTICE ref="box"/><EXTENT size="3"/><BOUNDARY type="periodic"/></FINITELATTICE>
    <UNITCELL ref="box"/>
  </LATTICEGRAPH>
  <LATTICEGRAPH name="holes">
    <FINITELATTICE ref="sheet"/><UNITCELL ref="stars"/><DEPLETION><VERTEX probability="0.1"/></DEPLETION>
  </LATTICEGRAPH>
  <LATTICEGRAPH name="trap">
    <FINITELATTICE ref="sheet"/><UNITCELL ref="stars"/><INHOMOGENEOUS><VERTEX/></INHOMOGENEOUS>
  </LATTICEGRAPH>
  <GRAPH name="trimer and spectator" vertices="4">
    <EDGE source="1" target="2"/>
    <EDGE source="2" target="3" type="10"/>
    <EDGE source="3" target="1" type="2"/>
  </GRAPH>
</LATTICES>
