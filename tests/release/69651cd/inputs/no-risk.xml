<?xml version="1.0" encoding="UTF-8"?>
<fuelplan version="1" name="With a history" initial-stock="50" final-stock-value="620" volume-unit="m³" currency="USD">
  <defaults stock-min="20" stock-max="70" holding-cost="6" emergency-price="1400" disposal-price="300"/>
  <periods start="2027-01-01" step="month">
    <period/>
    <period/>
  </periods>
  <cargoes>
    <import id="Spot" period="1" every="1" price="620" sizes="15 30" lead-time="2">
      <cancel cost="110"/>
    </import>
  </cargoes>
  <tree>
    <node name="low" probability="0.5" thermal-demand="16.1">
      <node name="low" probability="0.5" thermal-demand="15.1"/>
      <node name="high" probability="0.5" thermal-demand="22.5"/>
    </node>
    <node name="high" probability="0.5" thermal-demand="24.1">
      <node name="low" probability="0.5" thermal-demand="21.3"/>
      <node name="high" probability="0.5" thermal-demand="28.7"/>
    </node>
  </tree>
  <recipe start="2027-01-01" branches="2 2" latest="21" tree-digest="478043503a1d8b49"/>
  <history start="2015-01-01" step="month">
    25 29 26 20 21 23 19 16 15 18 21 17
    18 19 13 18 25 35 32 28 27 25 27 23
    22 26 26 24 23 26 26 28 23 26 23 23
    24 18 17 16 NA 28 29 30 22 15 21 19
    22 16 16 23 32 24 19 21 21 21 22 17
    21 25 21 15 19 24 18 20 13 15 16 18
    25 24 28 24 26 27 15 19 17 13 18 16
    8 12 11 13 20 27 27 26 22 14 21 17
    20 15 13 14 29 30 26 24 15 17 16 20
    15 16 14 13 24 25 27 31 28 19 22 14
    16 25 22 20 26 25 25 22 23 25 22 23
    24 27 26 26 28 22 21 27 25 24 20 21
  </history>
</fuelplan>
