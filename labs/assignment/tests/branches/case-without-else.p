(* No label need match. *)
begin
  c := 2;
  case c of 1: x := 10 | 2, 3: x := 20 end;
  print x
end.

(*<<
reject
>>*)
