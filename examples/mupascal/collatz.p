(* lab1: `repeat`, `loop` with `exit`, and `case`.
   How many steps take each of 6, 7, 8 and 9 down to 1? *)
begin
  start := 6;
  repeat
    n := start; steps := 0;
    loop
      if n = 1 then exit end;
      case n mod 4 of
        0, 2: n := n div 2
      | 1, 3: n := 3 * n + 1
      end;
      steps := steps + 1
    end;
    print steps;
    start := start + 1
  until start > 9;
  newline
end.

(*<<
 8 16 3 19
>>*)
