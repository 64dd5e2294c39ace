<?xml version="1.0" encoding="UTF-8"?>
<fuelplan version="1" name="A year of take-or-pay, seen three months ahead" initial-stock="105" final-stock-premium="30" volume-unit="thousand m³" currency="kUSD">
  <notes>Every figure is invented.</notes>
  <defaults other-demand="12" stock-min="50" stock-max="125" holding-cost="5" emergency-price="1100" disposal-price="345" price-index="650"/>
  <periods start="2027-01-01" step="month">
    <period/>
    <period/>
    <period/>
  </periods>
  <cargoes>
    <import id="Term" period="1" every="1" last-period="12" premium="28" volume="20">
      <cancel cost="5"/>
    </import>
    <import id="Spot" period="3" every="1" premium="44" sizes="30 45" lead-time="2"/>
  </cargoes>
  <rules>
    <total-volume min="220" penalty="80">
      <delivered cargo="Term"/>
    </total-volume>
  </rules>
  <tree>
    <node name="wet" probability="0.6" thermal-demand="2">
      <node name="wet" probability="0.75" thermal-demand="0">
        <node name="wet" probability="0.8" thermal-demand="0"/>
        <node name="dry" probability="0.2" thermal-demand="35"/>
      </node>
      <node name="dry" probability="0.25" thermal-demand="40">
        <node name="wet" probability="0.4" thermal-demand="8"/>
        <node name="dry" probability="0.6" thermal-demand="55"/>
      </node>
    </node>
    <node name="dry" probability="0.4" thermal-demand="45">
      <node name="wet" probability="0.35" thermal-demand="10">
        <node name="wet" probability="0.7" thermal-demand="3"/>
        <node name="dry" probability="0.3" thermal-demand="38"/>
      </node>
      <node name="dry" probability="0.65" thermal-demand="62">
        <node name="wet" probability="0.3" thermal-demand="15"/>
        <node name="dry" probability="0.7" thermal-demand="75"/>
      </node>
    </node>
  </tree>
  <plan status="optimal" method="dynamic programming" objective="20166.75" bound="20166.75" gap="0" seconds="0.005869124000014381" study="096c7b7ff07c101bbb6aa9a42f08823d1eb6fd5a1295084d67a735092202c105" seal="054d5638318eb19b14a77c3927cfa351261380b9d74f021813a783d114770ec3">
    <at path="wet/wet/wet" disposal="2"/>
    <at path="wet/dry/dry" emergency="18"/>
    <at path="dry">
      <order cargo="Spot 2027-03" volume="45" period="3"/>
    </at>
    <at path="dry/dry" emergency="36"/>
    <at path="dry/dry/dry" emergency="22"/>
  </plan>
</fuelplan>
