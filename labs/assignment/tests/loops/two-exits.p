(* Every `exit` counts, and not only the last. *)
begin
  n := 3;
  loop
    if n < 0 then exit end;
    if n = 0 then found := 1; exit end;
    n := n - 1
  end;
  print found
end.

(*<<
reject
>>*)
