begin
  n := 0;
  loop
    n := n + 1;
    case n mod 5 of 0: exit | 1, 3: print n else print -n end
  end;
  print n; newline
end.

(*<<
 1 -2 3 -4 5
>>*)
