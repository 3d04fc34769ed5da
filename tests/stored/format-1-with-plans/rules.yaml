from: csv
encoding: utf-8
delimiter: comma
contest: "Mayor"
layout: ticks
header: 1
id-column: "5"
candidates: ["Ash", "Birch", "Cedar"]
order: random
ties: lot
