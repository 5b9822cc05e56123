(* After a `loop`, a variable is set only if it is set at each `exit`. *)
begin
  n := 3;
  loop
    if n = 0 then exit end;
    last := n; n := n - 1
  end;
  print last
end.

(*<<
reject
>>*)
