<?xml version="1.0" encoding="UTF-8"?>
<fuelplan version="1" name="s1236" initial-stock="49.168" final-stock-premium="0">
  <defaults other-demand="0.983" production="0.658" increase-limit="1000000000000000" increase-cost="900" decrease-limit="0" decrease-cost="0" stock-min="0" stock-max="86.137" shortfall-limit="1000000000000000" shortfall-cost="20" excess-limit="1000000000000000" excess-cost="0" holding-cost="0" emergency-price="800" price-index="520"/>
  <periods start="2028-02-14" step="week">
    <period berths="1"/>
    <period/>
    <period/>
  </periods>
  <cargoes>
    <import id="K0" period="1" premium="18.173" volume="11.152" fee="90"/>
    <import id="K1" period="1" last-period="3" price="595.723" sizes="12.748 28.874" fee="90">
      <delay periods="2" fee="40"/>
    </import>
    <export id="X0" period="2" price="533.91" sizes="8.7 21.9">
      <cancel cost="18"/>
    </export>
    <import id="X1" period="2" price="510.66" sizes="8.3"/>
    <import id="X2" period="3" price="494.17" sizes="4.7"/>
  </cargoes>
  <rules>
    <at-least count="1">
      <delayed cargo="K1"/>
      <delayed cargo="K0"/>
      <cancelled cargo="K1"/>
      <ordered cargo="K1"/>
      <ordered cargo="K0"/>
    </at-least>
    <total-volume min="8.256">
      <delivered cargo="K1"/>
      <delivered cargo="K0"/>
    </total-volume>
    <total-volume min="10.074">
      <delivered cargo="K1"/>
    </total-volume>
  </rules>
  <risk weight="0.25" tail="0.001"/>
  <tree>
    <node name="n0" probability="5/10" thermal-demand="0.838">
      <node name="n0" probability="5/10" thermal-demand="17.54" price-index="596.716">
        <node name="n0" probability="1/7" thermal-demand="19.757"/>
        <node name="n1" probability="3/7" thermal-demand="21.621" price-index="470.486">
          <terms cargo="K1" price="595.219"/>
        </node>
        <node name="n2" probability="3/7" thermal-demand="0"/>
      </node>
      <node name="n1" probability="5/10" thermal-demand="19.349" price-index="495.059">
        <node name="n0" probability="5/9" thermal-demand="21.51">
          <terms cargo="K1" price="417.06" cancel-cost="55"/>
        </node>
        <node name="n1" probability="4/9" thermal-demand="0" price-index="526.214"/>
      </node>
    </node>
    <node name="n1" probability="5/10" thermal-demand="2.825">
      <node name="n0" probability="2/7" thermal-demand="7.81" price-index="508.472" berths="0">
        <node name="n0" probability="1/6" thermal-demand="17.078"/>
        <node name="n1" probability="1/6" thermal-demand="0" stock-max="56.22">
          <terms cargo="K1" price="425.089" cancel-cost="55"/>
        </node>
        <node name="n2" probability="4/6" thermal-demand="27.944" production="9.897">
          <terms cargo="K1" price="587.145"/>
        </node>
      </node>
      <node name="n1" probability="2/7" thermal-demand="23.903">
        <node name="n0" probability="3/9" thermal-demand="15.712" price-index="562.498"/>
        <node name="n1" probability="4/9" thermal-demand="4.071" production="5.987" stock-max="52.839"/>
        <node name="n2" probability="2/9" thermal-demand="24.296" production="8.875"/>
      </node>
      <node name="n2" probability="3/7" thermal-demand="14.152">
        <node name="n0" probability="2/8" thermal-demand="2.002" price-index="469.44">
          <terms cargo="K1" price="451.371" cancel-cost="55"/>
        </node>
        <node name="n1" probability="3/8" thermal-demand="26.695"/>
        <node name="n2" probability="3/8" thermal-demand="0" emergency-price="900" price-index="533.778"/>
      </node>
    </node>
  </tree>
  <plan status="optimal" method="CBC" objective="-6866.38317669" bound="-6866.38323017" gap="7.78801741773782e-09" seconds="0.022479878000012832" study="b1d3ea6e04abbd5cd39f8ee5c7c56d056fe37329332749ccb0ea54c598a1eb4c" seal="6f52616e5088a5041dd8fb90ad05614dccf5bc5dcf87151c77c58b69f069e7a6">
    <at path="">
      <order cargo="K1" volume="12.748" period="3"/>
      <order cargo="X0" volume="21.9" period="2"/>
      <order cargo="X2" volume="4.7" period="3"/>
    </at>
    <at path="n0" emergency="0.06536838"/>
    <at path="n1" emergency="0.06536838"/>
    <at path="n1/n0">
      <cancellation cargo="X0"/>
    </at>
  </plan>
</fuelplan>
