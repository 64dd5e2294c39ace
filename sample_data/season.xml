<?xml version="1.0" encoding="UTF-8"?>
<fuelplan version="1" name="Winter gas oil season" initial-stock="125" final-stock-premium="-45" short-penalty="50" volume-unit="thousand m³" currency="kUSD">
  <notes>A refiner supplies gas oil to its customers and to the thermal plants, which burn more when the reservoirs are low. Every figure and every contract here is invented.

Cargoes are priced on an index, at a premium: paste another forward curve in Set-up to price them all anew. Gulf is a term contract. Its cargoes can be cancelled or delayed with a month's notice, but only one may be cancelled, and 130 must be taken or paid for. Spot cargoes are ordered a month or two ahead, and cost more in a drought. The port takes only two ships in June, and the refinery slows for maintenance in August.</notes>
  <defaults other-demand="72" production="87" increase-limit="6" increase-cost="900" decrease-limit="8" decrease-cost="150" stock-min="90" stock-max="150" shortfall-limit="40" shortfall-cost="350" excess-limit="25" excess-cost="90" holding-cost="5" emergency-price="1600" disposal-price="320"/>
  <periods start="2027-05-01" step="month">
    <period price-index="640"/>
    <period price-index="645" berths="2"/>
    <period stock-min="100" price-index="655"/>
    <period production="66" increase-limit="0" stock-min="100" price-index="685"/>
    <period other-demand="76" price-index="660"/>
    <period other-demand="80" price-index="655"/>
  </periods>
  <cargoes>
    <import id="Gulf May" period="1" premium="14" volume="30" tolerance="0.1">
      <delay periods="1" cost="8" fee="40"/>
    </import>
    <import id="Gulf June" period="2" premium="14" volume="35" notice="1">
      <cancel cost="35" fee="60"/>
      <delay periods="1" cost="8" fee="40"/>
      <delay periods="2" cost="14" fee="40"/>
    </import>
    <import id="Gulf July" period="3" premium="14" sizes="30 45" required="true" notice="1">
      <cancel cost="35" fee="60"/>
      <delay periods="1" cost="8" fee="40"/>
    </import>
    <import id="Gulf August" period="4" premium="14" sizes="30 45" notice="1">
      <cancel cost="35" fee="60"/>
      <delay periods="1" cost="8" fee="40"/>
    </import>
    <import id="Baltic tender" supplier="Nordoil" period="2" last-period="4" premium="10" sizes="30 60" fee="150"/>
    <import id="Spot winter" period="3" last-period="4" premium="50" sizes="30" lead-time="1"/>
    <import id="Spot" period="5" every="1" ships="2" premium="25" sizes="30" lead-time="2"/>
    <export id="River barges" period="3" price="700" volume="12" arrives="2027-07-15" notice-days="10">
      <cancel cost="25"/>
    </export>
    <export id="Bunker sale" period="5" premium="-20" sizes="15" arrives="2027-09-15" lead-days="14"/>
  </cargoes>
  <rules>
    <at-most count="1">
      <cancelled cargo="Gulf June"/>
      <cancelled cargo="Gulf July"/>
      <cancelled cargo="Gulf August"/>
    </at-most>
    <implies>
      <delayed cargo="Gulf July"/>
      <delayed cargo="Gulf August"/>
    </implies>
    <at-least count="1">
      <ordered cargo="Gulf August"/>
      <ordered cargo="Baltic tender"/>
    </at-least>
    <total-volume min="130" max="155" penalty="15">
      <delivered cargo="Gulf May"/>
      <delivered cargo="Gulf June"/>
      <delivered cargo="Gulf July"/>
      <delivered cargo="Gulf August"/>
    </total-volume>
  </rules>
  <risk weight="0.2" tail="0.1"/>
  <tree>
    <node name="dry" probability="0.25" thermal-demand="42">
      <node name="dry" probability="2/3" thermal-demand="64">
        <node name="dry" probability="2/3" thermal-demand="85">
          <terms cargo="Spot winter" price="790"/>
          <node name="dry" probability="2/3" thermal-demand="91">
            <terms cargo="Spot winter" price="810"/>
            <node name="as forecast" probability="1" thermal-demand="62">
              <node name="as forecast" probability="1" thermal-demand="37"/>
            </node>
          </node>
          <node name="wet" probability="rest" thermal-demand="68">
            <node name="as forecast" probability="1" thermal-demand="49">
              <node name="as forecast" probability="1" thermal-demand="31"/>
            </node>
          </node>
        </node>
        <node name="wet" probability="rest" thermal-demand="61">
          <node name="dry" probability="1/3" thermal-demand="76">
            <terms cargo="Spot winter" price="810"/>
            <node name="as forecast" probability="1" thermal-demand="53">
              <node name="as forecast" probability="1" thermal-demand="33"/>
            </node>
          </node>
          <node name="wet" probability="rest" thermal-demand="52">
            <node name="as forecast" probability="1" thermal-demand="41">
              <node name="as forecast" probability="1" thermal-demand="28"/>
            </node>
          </node>
        </node>
      </node>
      <node name="wet" probability="rest" thermal-demand="41">
        <node name="dry" probability="1/3" thermal-demand="69">
          <node name="dry" probability="2/3" thermal-demand="81">
            <terms cargo="Spot winter" price="810"/>
            <node name="as forecast" probability="1" thermal-demand="56">
              <node name="as forecast" probability="1" thermal-demand="35"/>
            </node>
          </node>
          <node name="wet" probability="rest" thermal-demand="57">
            <node name="as forecast" probability="1" thermal-demand="44">
              <node name="as forecast" probability="1" thermal-demand="29"/>
            </node>
          </node>
        </node>
        <node name="wet" probability="rest" thermal-demand="46">
          <node name="dry" probability="1/3" thermal-demand="66">
            <node name="as forecast" probability="1" thermal-demand="48">
              <node name="as forecast" probability="1" thermal-demand="31"/>
            </node>
          </node>
          <node name="wet" probability="rest" thermal-demand="42">
            <terms cargo="Gulf August" cancel-cost="55"/>
            <node name="as forecast" probability="1" thermal-demand="35">
              <node name="as forecast" probability="1" thermal-demand="25"/>
            </node>
          </node>
        </node>
      </node>
    </node>
    <node name="normal" probability="0.5" thermal-demand="28">
      <node name="dry" probability="1/2" thermal-demand="53">
        <node name="dry" probability="2/3" thermal-demand="78">
          <terms cargo="Spot winter" price="790"/>
          <node name="dry" probability="2/3" thermal-demand="87">
            <terms cargo="Spot winter" price="810"/>
            <node name="as forecast" probability="1" thermal-demand="59">
              <node name="as forecast" probability="1" thermal-demand="36"/>
            </node>
          </node>
          <node name="wet" probability="rest" thermal-demand="63">
            <node name="as forecast" probability="1" thermal-demand="46">
              <node name="as forecast" probability="1" thermal-demand="30"/>
            </node>
          </node>
        </node>
        <node name="wet" probability="rest" thermal-demand="54">
          <node name="dry" probability="1/3" thermal-demand="71">
            <node name="as forecast" probability="1" thermal-demand="51">
              <node name="as forecast" probability="1" thermal-demand="32"/>
            </node>
          </node>
          <node name="wet" probability="rest" thermal-demand="47">
            <terms cargo="Gulf August" cancel-cost="55"/>
            <node name="as forecast" probability="1" thermal-demand="38">
              <node name="as forecast" probability="1" thermal-demand="26"/>
            </node>
          </node>
        </node>
      </node>
      <node name="wet" probability="rest" thermal-demand="31">
        <node name="dry" probability="1/3" thermal-demand="62">
          <node name="dry" probability="2/3" thermal-demand="77">
            <terms cargo="Spot winter" price="810"/>
            <node name="as forecast" probability="1" thermal-demand="54">
              <node name="as forecast" probability="1" thermal-demand="34"/>
            </node>
          </node>
          <node name="wet" probability="rest" thermal-demand="53">
            <node name="as forecast" probability="1" thermal-demand="41">
              <node name="as forecast" probability="1" thermal-demand="28"/>
            </node>
          </node>
        </node>
        <node name="wet" probability="rest" thermal-demand="38">
          <node name="dry" probability="1/3" thermal-demand="61">
            <node name="as forecast" probability="1" thermal-demand="46">
              <node name="as forecast" probability="1" thermal-demand="30"/>
            </node>
          </node>
          <node name="wet" probability="rest" thermal-demand="37">
            <terms cargo="Gulf August" cancel-cost="55"/>
            <node name="as forecast" probability="1" thermal-demand="33">
              <node name="as forecast" probability="1" thermal-demand="24"/>
            </node>
          </node>
        </node>
      </node>
    </node>
    <node name="wet" probability="0.25" thermal-demand="14">
      <node name="dry" probability="1/3" thermal-demand="43">
        <node name="dry" probability="2/3" thermal-demand="70">
          <node name="dry" probability="2/3" thermal-demand="82">
            <terms cargo="Spot winter" price="810"/>
            <node name="as forecast" probability="1" thermal-demand="57">
              <node name="as forecast" probability="1" thermal-demand="35"/>
            </node>
          </node>
          <node name="wet" probability="rest" thermal-demand="58">
            <node name="as forecast" probability="1" thermal-demand="44">
              <node name="as forecast" probability="1" thermal-demand="29"/>
            </node>
          </node>
        </node>
        <node name="wet" probability="rest" thermal-demand="47">
          <node name="dry" probability="1/3" thermal-demand="67">
            <node name="as forecast" probability="1" thermal-demand="48">
              <node name="as forecast" probability="1" thermal-demand="31"/>
            </node>
          </node>
          <node name="wet" probability="rest" thermal-demand="43">
            <terms cargo="Gulf August" cancel-cost="55"/>
            <node name="as forecast" probability="1" thermal-demand="36">
              <node name="as forecast" probability="1" thermal-demand="25"/>
            </node>
          </node>
        </node>
      </node>
      <node name="wet" probability="rest" thermal-demand="20">
        <node name="dry" probability="1/3" thermal-demand="55">
          <node name="dry" probability="2/3" thermal-demand="72">
            <node name="as forecast" probability="1" thermal-demand="51">
              <node name="as forecast" probability="1" thermal-demand="32"/>
            </node>
          </node>
          <node name="wet" probability="rest" thermal-demand="48">
            <terms cargo="Gulf August" cancel-cost="55"/>
            <node name="as forecast" probability="1" thermal-demand="39">
              <node name="as forecast" probability="1" thermal-demand="27"/>
            </node>
          </node>
        </node>
        <node name="wet" probability="rest" thermal-demand="31">
          <node name="dry" probability="1/3" thermal-demand="56">
            <node name="as forecast" probability="1" thermal-demand="43">
              <node name="as forecast" probability="1" thermal-demand="29"/>
            </node>
          </node>
          <node name="wet" probability="rest" thermal-demand="33">
            <terms cargo="Gulf August" cancel-cost="55"/>
            <node name="as forecast" probability="1" thermal-demand="30">
              <node name="as forecast" probability="1" thermal-demand="23"/>
            </node>
          </node>
        </node>
      </node>
    </node>
  </tree>
</fuelplan>
