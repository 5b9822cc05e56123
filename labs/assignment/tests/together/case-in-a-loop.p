begin
  n := 0;
  loop
    case n of 0: x := 1 | 1: x := 2; exit else x := 3; exit end;
    n := n + x
  end;
  print x
end.

(*<<
accept
>>*)
