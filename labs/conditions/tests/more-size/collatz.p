begin
  n := 27; steps := 0;
  while (n <> 1) and not (steps >= 500) do
    if n mod 2 then n := 3 * n + 1 else n := n div 2 end;
    steps := steps + 1
  end;
  print steps; newline
end.

(*<<
 111
>>*) (* @limit 38 *)
