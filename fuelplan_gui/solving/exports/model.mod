# Fuel cargoes under uncertain demand, in GNU MathProg. Written by Fuelplan.
# Solve it with:  glpsol -m FILE     (if that is slow, add --pcost --cuts)
#
# Every scenario has its own variables, and the "same_" constraints make scenarios act alike for as
# long as they cannot be told apart. The model extends that of Testuri, Zimberg and Ferrari,
# Reporte Tecnico RT 12-07, Universidad de la Republica, 2012.

### Time and scenarios

param T integer >= 1;
param S integer >= 1;
set PERIODS := 1..T;
set SCENARIOS := 1..S;
set NODES;

param probability{SCENARIOS} >= 0;
param node{SCENARIOS, PERIODS} in NODES;

# Scenarios are listed in the tree's order. These cannot be told from the one before them in
# period t. Period 0 is today.
set ALIKE{t in 0..T} := {s in 2..S: t = 0 or node[s,t] = node[s-1,t]};

### Demand, refinery and tanks

param initial_stock >= 0;
param final_stock_indexed binary;               # if so, its value is a premium over the index
param final_stock_value;
param short_penalty >= 0, default 0;            # steers the plan, but nobody pays it

param thermal_demand{NODES} >= 0;
param other_demand{NODES} >= 0;
param production{NODES} >= 0;
param increase_limit{NODES} >= 0;
param increase_cost{NODES} >= 0;
param decrease_limit{NODES} >= 0;
param decrease_cost{NODES} >= 0;
param stock_min{NODES} >= 0;
param stock_max{NODES} >= 0, default Infinity;
param shortfall_limit{NODES} >= 0;
param shortfall_cost{NODES} >= 0;
param excess_limit{NODES} >= 0;
param excess_cost{NODES} >= 0;
param holding_cost{NODES} >= 0;
param emergency_price{NODES} default -1;        # -1: not possible
param disposal_price{NODES} default -1;         # -1: not possible
param price_index{NODES} >= 0;
param berths{NODES} >= 0, default Infinity;

### Cargoes

set CARGOES;
param direction{CARGOES} in {1, -1};            # 1 import, -1 export
param first_due{CARGOES} in PERIODS;
param last_due{CARGOES} in PERIODS;
param indexed{CARGOES} binary;                  # if so, its price is a premium over the index
param price{CARGOES};
param fee{CARGOES} >= 0;
param tolerance{CARGOES} >= 0, < 1;
param required{CARGOES} binary;                 # a committed cargo is required, in its one size
param lead_time{CARGOES} integer >= 0, default T;
param notice{CARGOES} integer >= 0;
param cancellable{CARGOES} binary;
param cancel_cost{CARGOES} >= 0, default 0;
param cancel_fee{CARGOES} >= 0, default 0;
set SIZES{CARGOES};

# Deadlines in days. Day 0 is today, and -1 means that the deadline is given in periods.
param last_day{0..T} default 0;
param arrives{CARGOES} default 0;
param lead_days{CARGOES} default -1;
param notice_days{CARGOES} default -1;

set DELAYS dimen 2;                             # cargo, length
param delay_cost{DELAYS} >= 0;
param delay_fee{DELAYS} >= 0;

# The terms of the node where a cargo is due replace its own.
param price_at{c in CARGOES, n in NODES} default price[c] + indexed[c] * price_index[n];
param cancel_cost_at{c in CARGOES, NODES} >= 0, default cancel_cost[c];

# What may be chosen: a cargo c, due in period d, of volume v, delayed by k periods.
set OFFERS := setof{c in CARGOES, d in first_due[c]..last_due[c], v in SIZES[c]} (c,d,v);
set CANCELLATIONS := {(c,d,v) in OFFERS: cancellable[c]};
set FLEXIBLE := {(c,d,v) in OFFERS: tolerance[c] > 0};
set POSTPONEMENTS := setof{(c,d,v) in OFFERS, (c,k) in DELAYS: d + k <= T} (c,d,v,k);

param order_period{(c,d,v) in OFFERS} :=
    if lead_days[c] < 0 then max(0, d - lead_time[c])
    else card({t in PERIODS: last_day[t] <= arrives[c] - lead_days[c]});
param change_period{(c,d,v) in OFFERS} := max(order_period[c,d,v],
    if notice_days[c] < 0 then d - notice[c]
    else card({t in PERIODS: last_day[t] <= arrives[c] - notice_days[c]}));

### Rules and risk

set RULES;
param rule_kind{RULES} symbolic in {'implies', 'at-most', 'at-least', 'total-volume'};
param rule_count{RULES} integer >= 0, default 0;
param rule_min{RULES} >= 0, default 0;
param rule_max{RULES} >= 0, default Infinity;
param rule_penalty{RULES} default -1;           # -1: the minimum must be met
set VOLUME_RULES := {r in RULES: rule_kind[r] = 'total-volume'};
set TAKE_OR_PAY := {r in VOLUME_RULES: rule_penalty[r] >= 0};
set EVENTS dimen 4;                             # rule, position in it, what happens, cargo
set COUNTED := setof{(r,i,'delivered',c) in EVENTS} (r,c);

param risk_weight >= 0, < 1, default 0;
param risk_tail > 0, <= 1, default 1;

### Decisions

var order{OFFERS, SCENARIOS} binary;
var cancel{CANCELLATIONS, SCENARIOS} binary;
var delay{POSTPONEMENTS, SCENARIOS} binary;

var increase{s in SCENARIOS, t in PERIODS} >= 0, <= increase_limit[node[s,t]];
var decrease{s in SCENARIOS, t in PERIODS}
    >= 0, <= min(decrease_limit[node[s,t]], production[node[s,t]]);
var emergency{SCENARIOS, PERIODS} >= 0;
var disposal{SCENARIOS, PERIODS} >= 0;
var above_size{FLEXIBLE, SCENARIOS};            # negative for a cargo that is trimmed

### What follows from them

var on_time{OFFERS, SCENARIOS} >= 0;
var stock{SCENARIOS, PERIODS} >= 0;
var shortfall{s in SCENARIOS, t in PERIODS} >= 0, <= shortfall_limit[node[s,t]];
var excess{s in SCENARIOS, t in PERIODS} >= 0, <= excess_limit[node[s,t]];
var happens{EVENTS, SCENARIOS};
var taken{VOLUME_RULES, SCENARIOS};
var not_taken{TAKE_OR_PAY, SCENARIOS} >= 0;
var cost{SCENARIOS};
var weighed{SCENARIOS};                         # the cost with the price on running short
var threshold;                                  # the cost at which the tail begins
var overshoot{SCENARIOS} >= 0;

minimize objective:
    (1 - risk_weight) * sum{s in SCENARIOS} probability[s] * weighed[s]
    + risk_weight * (threshold + sum{s in SCENARIOS} probability[s] / risk_tail * overshoot[s]);

s.t. scenario_cost{s in SCENARIOS}: cost[s] =
    sum{(c,d,v) in OFFERS} (direction[c] * v * price_at[c,node[s,d]] + fee[c]) * on_time[c,d,v,s]
    + sum{(c,d,v) in FLEXIBLE} direction[c] * price_at[c,node[s,d]] * above_size[c,d,v,s]
    + sum{(c,d,v) in CANCELLATIONS}
        (v * cancel_cost_at[c,node[s,d]] + cancel_fee[c]) * cancel[c,d,v,s]
    + sum{(c,d,v,k) in POSTPONEMENTS}
        (direction[c] * v * price_at[c,node[s,d]] + fee[c] + v * delay_cost[c,k] + delay_fee[c,k])
        * delay[c,d,v,k,s]
    + sum{t in PERIODS} (
        increase_cost[node[s,t]] * increase[s,t] + decrease_cost[node[s,t]] * decrease[s,t]
        + shortfall_cost[node[s,t]] * shortfall[s,t] + excess_cost[node[s,t]] * excess[s,t]
        + holding_cost[node[s,t]] * stock[s,t]
        + emergency_price[node[s,t]] * emergency[s,t] - disposal_price[node[s,t]] * disposal[s,t])
    + sum{r in TAKE_OR_PAY} rule_penalty[r] * not_taken[r,s]
    - (final_stock_value + final_stock_indexed * price_index[node[s,T]]) * stock[s,T];

s.t. running_short{s in SCENARIOS}:
    weighed[s] = cost[s] + short_penalty * sum{t in PERIODS} (shortfall[s,t] + emergency[s,t]);

s.t. in_the_tail{s in SCENARIOS: risk_weight > 0}: overshoot[s] >= weighed[s] - threshold;

### Stock

s.t. balance{s in SCENARIOS, t in PERIODS}: stock[s,t] =
    (if t = 1 then initial_stock else stock[s,t-1])
    + production[node[s,t]] + increase[s,t] - decrease[s,t] + emergency[s,t] - disposal[s,t]
    - thermal_demand[node[s,t]] - other_demand[node[s,t]]
    + sum{(c,t,v) in OFFERS} direction[c] * v * on_time[c,t,v,s]
    + sum{(c,t,v) in FLEXIBLE} direction[c] * above_size[c,t,v,s]
    + sum{(c,d,v,k) in POSTPONEMENTS: d + k = t} direction[c] * v * delay[c,d,v,k,s];

s.t. band_bottom{s in SCENARIOS, t in PERIODS}:
    stock[s,t] + shortfall[s,t] >= stock_min[node[s,t]];
s.t. band_top{s in SCENARIOS, t in PERIODS: stock_max[node[s,t]] < Infinity}:
    stock[s,t] - excess[s,t] <= stock_max[node[s,t]];

s.t. no_emergency{s in SCENARIOS, t in PERIODS: emergency_price[node[s,t]] < 0}: emergency[s,t] = 0;
s.t. no_disposal{s in SCENARIOS, t in PERIODS: disposal_price[node[s,t]] < 0}: disposal[s,t] = 0;

### Contracts

s.t. one_order{c in CARGOES, s in SCENARIOS}:
    required[c] <= sum{(c,d,v) in OFFERS} order[c,d,v,s] <= 1;

s.t. one_fate{(c,d,v) in OFFERS, s in SCENARIOS}: order[c,d,v,s] =
    on_time[c,d,v,s] + (if cancellable[c] then cancel[c,d,v,s])
    + sum{(c,d,v,k) in POSTPONEMENTS} delay[c,d,v,k,s];

s.t. larger{(c,d,v) in FLEXIBLE, s in SCENARIOS}:
    above_size[c,d,v,s] <= tolerance[c] * v * on_time[c,d,v,s];
s.t. smaller{(c,d,v) in FLEXIBLE, s in SCENARIOS}:
    above_size[c,d,v,s] >= -tolerance[c] * v * on_time[c,d,v,s];

s.t. port{s in SCENARIOS, t in PERIODS: berths[node[s,t]] < Infinity}:
    sum{(c,t,v) in OFFERS} on_time[c,t,v,s]
    + sum{(c,d,v,k) in POSTPONEMENTS: d + k = t} delay[c,d,v,k,s] <= berths[node[s,t]];

s.t. total_volume{r in VOLUME_RULES, s in SCENARIOS}: taken[r,s] =
    sum{(r,c) in COUNTED, (c,d,v) in OFFERS} v * on_time[c,d,v,s]
    + sum{(r,c) in COUNTED, (c,d,v,k) in POSTPONEMENTS} v * delay[c,d,v,k,s];
s.t. least_volume{r in VOLUME_RULES, s in SCENARIOS}:
    taken[r,s] + (if r in TAKE_OR_PAY then not_taken[r,s]) >= rule_min[r];
s.t. greatest_volume{r in VOLUME_RULES, s in SCENARIOS: rule_max[r] < Infinity}:
    taken[r,s] <= rule_max[r];

s.t. event{(r,i,e,c) in EVENTS, s in SCENARIOS: e <> 'delivered'}: happens[r,i,e,c,s] =
    if e = 'ordered' then sum{(c,d,v) in OFFERS} order[c,d,v,s]
    else if e = 'cancelled' then sum{(c,d,v) in CANCELLATIONS} cancel[c,d,v,s]
    else sum{(c,d,v,k) in POSTPONEMENTS} delay[c,d,v,k,s];

s.t. implies{r in RULES, s in SCENARIOS: rule_kind[r] = 'implies'}:
    sum{(r,1,e,c) in EVENTS} happens[r,1,e,c,s] <= sum{(r,2,e,c) in EVENTS} happens[r,2,e,c,s];
s.t. at_most{r in RULES, s in SCENARIOS: rule_kind[r] = 'at-most'}:
    sum{(r,i,e,c) in EVENTS} happens[r,i,e,c,s] <= rule_count[r];
s.t. at_least{r in RULES, s in SCENARIOS: rule_kind[r] = 'at-least'}:
    sum{(r,i,e,c) in EVENTS} happens[r,i,e,c,s] >= rule_count[r];

### Non-anticipativity

s.t. same_order{(c,d,v) in OFFERS, s in ALIKE[order_period[c,d,v]]}:
    order[c,d,v,s] = order[c,d,v,s-1];
s.t. same_cancel{(c,d,v) in CANCELLATIONS, s in ALIKE[change_period[c,d,v]]}:
    cancel[c,d,v,s] = cancel[c,d,v,s-1];
s.t. same_delay{(c,d,v,k) in POSTPONEMENTS, s in ALIKE[change_period[c,d,v]]}:
    delay[c,d,v,k,s] = delay[c,d,v,k,s-1];
s.t. same_increase{t in PERIODS, s in ALIKE[t]}: increase[s,t] = increase[s-1,t];
s.t. same_decrease{t in PERIODS, s in ALIKE[t]}: decrease[s,t] = decrease[s-1,t];
s.t. same_emergency{t in PERIODS, s in ALIKE[t]}: emergency[s,t] = emergency[s-1,t];
s.t. same_disposal{t in PERIODS, s in ALIKE[t]}: disposal[s,t] = disposal[s-1,t];
s.t. same_volume{(c,d,v) in FLEXIBLE, s in ALIKE[d]}: above_size[c,d,v,s] = above_size[c,d,v,s-1];

solve;

printf "Objective: %.15g\n", objective;
printf "Expected cost: %.15g\n", sum{s in SCENARIOS} probability[s] * cost[s];
printf {(c,d,v) in OFFERS: order_period[c,d,v] = 0 and order[c,d,v,1] > 0.5}
    "Today: %s, volume %.15g, due in period %d\n", c, v, d;
