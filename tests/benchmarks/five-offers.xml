<?xml version="1.0" encoding="UTF-8"?>
<fuelplan version="1" name="Gas oil 2027" initial-stock="130000" final-stock-premium="40" volume-unit="m³" currency="USD">
  <defaults other-demand="85000" production="70000" stock-min="50000" stock-max="220000" holding-cost="5" emergency-price="1380" disposal-price="345" price-index="650"/>
  <periods start="2027-01-01" step="month">
    <period/>
    <period/>
    <period/>
    <period/>
    <period/>
    <period/>
  </periods>
  <cargoes>
    <import id="Spot" period="1" every="1" premium="40" sizes="30000 45000" lead-time="2" notice="1">
      <cancel cost="25"/>
    </import>
    <import id="Spot 2" period="1" every="1" premium="40" sizes="30000 45000" lead-time="2" notice="1">
      <cancel cost="25"/>
    </import>
    <import id="Term" period="1" every="2" premium="28" volume="30000"/>
    <import id="N1 firm" supplier="North" period="2" arrives="2027-02-10" premium="31" sizes="45000" tolerance="0.05"/>
    <import id="N2 cancellable" supplier="North" period="2" arrives="2027-02-10" premium="37" sizes="45000" notice-days="30" tolerance="0.05">
      <cancel cost="12"/>
    </import>
    <import id="S1 firm" supplier="South" period="2" arrives="2027-02-10" premium="33" sizes="30000" tolerance="0.1"/>
    <import id="S2 cancellable" supplier="South" period="2" arrives="2027-02-10" premium="42" sizes="38000" notice-days="30" tolerance="0.1">
      <cancel cost="4"/>
    </import>
    <import id="E1 cancellable" supplier="East" period="2" arrives="2027-02-10" premium="35" sizes="40000" notice-days="30" tolerance="0.05">
      <cancel cost="20"/>
    </import>
  </cargoes>
  <rules>
    <at-most count="1">
      <ordered cargo="N1 firm"/>
      <ordered cargo="N2 cancellable"/>
      <ordered cargo="S1 firm"/>
      <ordered cargo="S2 cancellable"/>
      <ordered cargo="E1 cancellable"/>
    </at-most>
  </rules>
  <tree>
    <node name="low" probability="0.7067" thermal-demand="5948">
      <node name="low" probability="0.7666" thermal-demand="2930">
        <node name="low" probability="0.9046" thermal-demand="4681">
          <node name="low" probability="0.8733" thermal-demand="3530">
            <node name="average" probability="1" thermal-demand="8256">
              <node name="average" probability="1" thermal-demand="12138"/>
            </node>
          </node>
          <node name="high" probability="0.1267" thermal-demand="36569">
            <node name="average" probability="1" thermal-demand="40591">
              <node name="average" probability="1" thermal-demand="37706"/>
            </node>
          </node>
        </node>
        <node name="high" probability="0.0954" thermal-demand="67877">
          <node name="low" probability="0.702" thermal-demand="27470">
            <node name="average" probability="1" thermal-demand="26837">
              <node name="average" probability="1" thermal-demand="27644"/>
            </node>
          </node>
          <node name="high" probability="0.298" thermal-demand="86705">
            <node name="average" probability="1" thermal-demand="66619">
              <node name="average" probability="1" thermal-demand="55902"/>
            </node>
          </node>
        </node>
      </node>
      <node name="average" probability="0.2142" thermal-demand="38650">
        <node name="low" probability="0.7863" thermal-demand="18778">
          <node name="low" probability="0.8023" thermal-demand="7961">
            <node name="average" probability="1" thermal-demand="12651">
              <node name="average" probability="1" thermal-demand="16235"/>
            </node>
          </node>
          <node name="high" probability="0.1977" thermal-demand="46847">
            <node name="average" probability="1" thermal-demand="44332">
              <node name="average" probability="1" thermal-demand="40379"/>
            </node>
          </node>
        </node>
        <node name="high" probability="0.2137" thermal-demand="108866">
          <node name="low" probability="0.6856" thermal-demand="33876">
            <node name="average" probability="1" thermal-demand="31093">
              <node name="average" probability="1" thermal-demand="30847"/>
            </node>
          </node>
          <node name="high" probability="0.3144" thermal-demand="97210">
            <node name="average" probability="1" thermal-demand="72528">
              <node name="average" probability="1" thermal-demand="59939"/>
            </node>
          </node>
        </node>
      </node>
      <node name="high" probability="0.0192" thermal-demand="105081">
        <node name="low" probability="0.643" thermal-demand="38051">
          <node name="low" probability="0.7583" thermal-demand="12961">
            <node name="average" probability="1" thermal-demand="16684">
              <node name="average" probability="1" thermal-demand="19659"/>
            </node>
          </node>
          <node name="high" probability="0.2417" thermal-demand="57323">
            <node name="average" probability="1" thermal-demand="49756">
              <node name="average" probability="1" thermal-demand="44214"/>
            </node>
          </node>
        </node>
        <node name="high" probability="0.357" thermal-demand="141909">
          <node name="low" probability="0.6718" thermal-demand="41064">
            <node name="average" probability="1" thermal-demand="35759">
              <node name="average" probability="1" thermal-demand="34255"/>
            </node>
          </node>
          <node name="high" probability="0.3282" thermal-demand="108758">
            <node name="average" probability="1" thermal-demand="79028">
              <node name="average" probability="1" thermal-demand="64363"/>
            </node>
          </node>
        </node>
      </node>
    </node>
    <node name="average" probability="0.2693" thermal-demand="58063">
      <node name="low" probability="0.4983" thermal-demand="14250">
        <node name="low" probability="0.8521" thermal-demand="9889">
          <node name="low" probability="0.8369" thermal-demand="5400">
            <node name="average" probability="1" thermal-demand="10293">
              <node name="average" probability="1" thermal-demand="14105"/>
            </node>
          </node>
          <node name="high" probability="0.1631" thermal-demand="40912">
            <node name="average" probability="1" thermal-demand="41699">
              <node name="average" probability="1" thermal-demand="38503"/>
            </node>
          </node>
        </node>
        <node name="high" probability="0.1479" thermal-demand="84790">
          <node name="low" probability="0.696" thermal-demand="29494">
            <node name="average" probability="1" thermal-demand="28199">
              <node name="average" probability="1" thermal-demand="28677"/>
            </node>
          </node>
          <node name="high" probability="0.304" thermal-demand="89892">
            <node name="average" probability="1" thermal-demand="68397">
              <node name="average" probability="1" thermal-demand="57118"/>
            </node>
          </node>
        </node>
      </node>
      <node name="average" probability="0.4351" thermal-demand="70925">
        <node name="low" probability="0.732" thermal-demand="26311">
          <node name="low" probability="0.7815" thermal-demand="9988">
            <node name="average" probability="1" thermal-demand="14351">
              <node name="average" probability="1" thermal-demand="17706"/>
            </node>
          </node>
          <node name="high" probability="0.2185" thermal-demand="51174">
            <node name="average" probability="1" thermal-demand="46475">
              <node name="average" probability="1" thermal-demand="41898"/>
            </node>
          </node>
        </node>
        <node name="high" probability="0.268" thermal-demand="123348">
          <node name="low" probability="0.6797" thermal-demand="36695">
            <node name="average" probability="1" thermal-demand="32936">
              <node name="average" probability="1" thermal-demand="32204"/>
            </node>
          </node>
          <node name="high" probability="0.3203" thermal-demand="101744">
            <node name="average" probability="1" thermal-demand="75084">
              <node name="average" probability="1" thermal-demand="61681"/>
            </node>
          </node>
        </node>
      </node>
      <node name="high" probability="0.0666" thermal-demand="157356">
        <node name="low" probability="0.5573" thermal-demand="48288">
          <node name="low" probability="0.7438" thermal-demand="15431">
            <node name="average" probability="1" thermal-demand="18521">
              <node name="average" probability="1" thermal-demand="21156"/>
            </node>
          </node>
          <node name="high" probability="0.2562" thermal-demand="62420">
            <node name="average" probability="1" thermal-demand="52604">
              <node name="average" probability="1" thermal-demand="46208"/>
            </node>
          </node>
        </node>
        <node name="high" probability="0.4427" thermal-demand="154040">
          <node name="low" probability="0.6629" thermal-demand="44505">
            <node name="average" probability="1" thermal-demand="37955">
              <node name="average" probability="1" thermal-demand="35839"/>
            </node>
          </node>
          <node name="high" probability="0.3371" thermal-demand="114179">
            <node name="average" probability="1" thermal-demand="82082">
              <node name="average" probability="1" thermal-demand="66439"/>
            </node>
          </node>
        </node>
      </node>
    </node>
    <node name="high" probability="0.024" thermal-demand="152419">
      <node name="low" probability="0.2512" thermal-demand="31001">
        <node name="low" probability="0.8118" thermal-demand="15729">
          <node name="low" probability="0.8123" thermal-demand="7124">
            <node name="average" probability="1" thermal-demand="11912">
              <node name="average" probability="1" thermal-demand="15581"/>
            </node>
          </node>
          <node name="high" probability="0.1877" thermal-demand="44961">
            <node name="average" probability="1" thermal-demand="43434">
              <node name="average" probability="1" thermal-demand="39741"/>
            </node>
          </node>
        </node>
        <node name="high" probability="0.1882" thermal-demand="101455">
          <node name="low" probability="0.6886" thermal-demand="32509">
            <node name="average" probability="1" thermal-demand="30196">
              <node name="average" probability="1" thermal-demand="30177"/>
            </node>
          </node>
          <node name="high" probability="0.3114" thermal-demand="94926">
            <node name="average" probability="1" thermal-demand="71236">
              <node name="average" probability="1" thermal-demand="59056"/>
            </node>
          </node>
        </node>
      </node>
      <node name="average" probability="0.4946" thermal-demand="96948">
        <node name="low" probability="0.6885" thermal-demand="32291">
          <node name="low" probability="0.7686" thermal-demand="11529">
            <node name="average" probability="1" thermal-demand="15580">
              <node name="average" probability="1" thermal-demand="18742"/>
            </node>
          </node>
          <node name="high" probability="0.2314" thermal-demand="54377">
            <node name="average" probability="1" thermal-demand="48165">
              <node name="average" probability="1" thermal-demand="43091"/>
            </node>
          </node>
        </node>
        <node name="high" probability="0.3115" thermal-demand="133237">
          <node name="low" probability="0.6755" thermal-demand="38876">
            <node name="average" probability="1" thermal-demand="34349">
              <node name="average" probability="1" thermal-demand="33233"/>
            </node>
          </node>
          <node name="high" probability="0.3245" thermal-demand="105234">
            <node name="average" probability="1" thermal-demand="77037">
              <node name="average" probability="1" thermal-demand="63010"/>
            </node>
          </node>
        </node>
      </node>
      <node name="high" probability="0.2542" thermal-demand="174343">
        <node name="low" probability="0.5101" thermal-demand="53316">
          <node name="low" probability="0.7383" thermal-demand="16585">
            <node name="average" probability="1" thermal-demand="19353">
              <node name="average" probability="1" thermal-demand="21824"/>
            </node>
          </node>
          <node name="high" probability="0.2617" thermal-demand="64886">
            <node name="average" probability="1" thermal-demand="54020">
              <node name="average" probability="1" thermal-demand="47197"/>
            </node>
          </node>
        </node>
        <node name="high" probability="0.4899" thermal-demand="159203">
          <node name="low" probability="0.6568" thermal-demand="46226">
            <node name="average" probability="1" thermal-demand="39040">
              <node name="average" probability="1" thermal-demand="36618"/>
            </node>
          </node>
          <node name="high" probability="0.3432" thermal-demand="116958">
            <node name="average" probability="1" thermal-demand="83663">
              <node name="average" probability="1" thermal-demand="67515"/>
            </node>
          </node>
        </node>
      </node>
    </node>
  </tree>
  <recipe start="2027-01-01" branches="3 3 2 2 1 1" latest="12000" tree-digest="141fefca16a4a8b3"/>
  <history start="2012-01-01" step="month" name="Gas oil burn (m3)">
    91950 111770 97320 76140 110890 96800 64290 41550 8580 21980 32510 38300
    150 0 400 900 150 12380 49690 14510 13450 8760 13980 37690
    22450 26020 41900 34620 6320 1880 18610 9460 0 150 900 0
    2780 0 0 23330 14560 27690 53340 31160 19880 12060 27780 9090
    150 0 0 9300 400 0 150 6690 22280 21940 29410 44160
    39920 19620 0 410 11410 0 400 400 7140 6250 13680 570
    27800 53070 25150 27280 42710 32980 0 18960 900 5230 860 28010
    150 150 47340 5780 35630 24370 27240 9210 13370 1640 400 0
    40430 27030 15200 8970 35820 21810 17360 4160 6390 1730 4070 830
    150 0 0 150 3800 900 150 400 400 6340 28470 57340
    125400 122330 50230 7820 0 26400 41610 22020 900 1010 4450 9650
    57790 65450 37270 35980 28800 83300 63550 36890 2040 16250 15740 17570
    0 12620 22540 18320 5880 64330 52130 4380 0 2200 150 0
    0 150 0 0 900 0 0 0 0 900 400 900
    0 3180 900 13200 55280 48440 150 16990 6380 5420 150
  </history>
</fuelplan>
