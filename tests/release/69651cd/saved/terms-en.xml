<?xml version="1.0" encoding="UTF-8"?>
<!-- Every figure is invented. -->
<fuelplan version="1" name="Términos &amp; terms" initial-stock="60" final-stock-premium="-5" volume-unit="m³" currency="USD" dismissed-cautions="free-limit">
  <notes>Every term of a contract.</notes>
  <defaults other-demand="7" stock-min="40" stock-max="90" holding-cost="3" emergency-price="1100" disposal-price="0" price-index="600" berths="2"/>
  <periods start="2027-01-01" step="month">
    <period label="First">
      <!-- A comment in an empty element. -->
    </period>
    <period price-index="617"/>
    <period price-index="641" berths="3"/>
  </periods>
  <cargoes>
    <!-- Signed last year. -->
    <import id="Term" period="1" every="1" last-period="3" premium="0" volume="14">
      <cancel cost="9"/>
    </import>
    <import id="Spot" period="1" every="1" premium="37" sizes="21 32" lead-time="2" notice="1" tolerance="0.05" fee="90">
      <cancel cost="23" fee="10"/>
      <delay periods="1" cost="61"/>
      <!-- A comment after the options. -->
    </import>
    <import id="Año &quot;B&quot;" period="1" last-period="2" price="633" sizes="12 51/2" required="true"/>
    <export id="Sale" period="3" price="590" sizes="11" lead-time="0"/>
  </cargoes>
  <rules>
    <total-volume min="30" max="42" penalty="40">
      <delivered cargo="Term"/>
    </total-volume>
    <at-most count="1">
      <cancelled cargo="Spot"/>
    </at-most>
    <implies>
      <ordered cargo="Sale"/>
      <ordered cargo="Spot 2027-02"/>
    </implies>
  </rules>
  <tree>
    <node name="wet" probability="2/3" thermal-demand="3">
      <node name="wet" probability="0.7" thermal-demand="0">
        <node name="next" probability="1" thermal-demand="5"/>
      </node>
      <node name="dry" probability="rest" thermal-demand="41">
        <node name="next" probability="1" thermal-demand="33">
          <terms cargo="Spot 2027-03" price="702" cancel-cost="0"/>
        </node>
      </node>
    </node>
    <node name="dry" probability="1/3" thermal-demand="52">
      <node name="wet" probability="0.4" thermal-demand="9">
        <node name="next" probability="1" thermal-demand="12"/>
      </node>
      <node name="dry" probability="0.6" thermal-demand="68" price-index="655">
        <node name="next" probability="1" thermal-demand="59"/>
      </node>
    </node>
  </tree>
  <plan status="optimal" method="dynamic programming" objective="27143.11" bound="27143.11" gap="0" seconds="0.01982752200001414" study="6f3a2f8d4fc8c22f3c22b369c3eb4eff3a38dfbd0cd3a321c04ff723c579e85a" seal="150de0157a09cb2f67bfa99bd0e04f59fd03f87f05ddb3db70c7ef59924fe5f2">
    <pin cargo="Spot 2027-02" volume="21"/>
    <pin cargo="Año &quot;B&quot;" volume="12" period="2"/>
    <at path="">
      <order cargo="Spot 2027-02" volume="21" period="2"/>
      <order cargo="Año &quot;B&quot;" volume="12" period="2"/>
    </at>
    <at path="wet">
      <order cargo="Spot 2027-03" volume="21" period="3"/>
    </at>
    <at path="wet/wet">
      <cancellation cargo="Term 2027-02"/>
      <cancellation cargo="Spot 2027-03"/>
      <off-size cargo="Spot 2027-02" volume="-1.05"/>
    </at>
    <at path="wet/wet/next">
      <order cargo="Sale" volume="11" period="3"/>
    </at>
    <at path="wet/dry">
      <cancellation cargo="Term 2027-02"/>
      <off-size cargo="Spot 2027-02" volume="-1.05"/>
    </at>
    <at path="wet/dry/next">
      <off-size cargo="Spot 2027-03" volume="-1.05"/>
    </at>
    <at path="dry" emergency="25">
      <order cargo="Spot 2027-03" volume="32" period="3"/>
      <postponement cargo="Spot 2027-02" periods="1"/>
    </at>
    <at path="dry/wet">
      <cancellation cargo="Spot 2027-03"/>
    </at>
    <at path="dry/dry" emergency="49"/>
    <at path="dry/dry/next">
      <off-size cargo="Spot 2027-03" volume="-1"/>
    </at>
  </plan>
</fuelplan>
