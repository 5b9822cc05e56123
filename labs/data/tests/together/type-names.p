type number = integer; row = array 2 of number; same = row; grid = array 3 of same;
var g: grid; r: row;
begin
  r[0] := 8; r[1] := 9; g[2] := r; g[1][1] := g[2][0];
  print_num(g[1][0]); print_num(g[1][1]); print_num(g[2][1]); newline()
end.

(*<<
089
>>*)
