(* An arm that ends in `exit` never reaches the end of the `if`, so it takes nothing away. *)
begin
  n := 3;
  loop
    if n = 0 then exit else step := 1 end;
    n := n - step
  end
end.

(*<<
accept
>>*)
