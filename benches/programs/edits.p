(* A table of two dimensions and a small function: the edit distance between two words. *)

const n = 600; rounds = 80;

var first, second: array n of integer; cost: array n+1 of array n+1 of integer;

proc least(a, b: integer): integer;
begin
  if a < b then return a else return b end
end;

proc distance(): integer;
  var i, j, change: integer;
begin
  for i := 0 to n do cost[i][0] := i; cost[0][i] := i end;
  for i := 1 to n do
    for j := 1 to n do
      change := cost[i-1][j-1];
      if first[i-1] <> second[j-1] then change := change+1 end;
      cost[i][j] := least(change, least(cost[i-1][j], cost[i][j-1]) + 1)
    end
  end;
  return cost[n][n]
end;

var round, k, total: integer;

begin
  total := 0;
  for round := 1 to rounds do
    for k := 0 to n-1 do
      first[k] := bitand(k * k + round, 15); second[k] := bitand(k * round + 3, 15)
    end;
    total := total + distance()
  end;
  print_num(total); newline()
end.
