(* In the first round, nothing later in the body has run yet. *)
begin
  n := 3;
  while n > 0 do print previous; previous := n; n := n - 1 end
end.

(*<<
reject
>>*)
