(* The only way out of the `loop` is past the assignment. *)
begin
  n := 3;
  loop
    if n = 0 then found := 1; exit end;
    n := n - 1
  end;
  print found
end.

(*<<
accept
>>*)
