(* Two mistakes that have nothing to do with each other. *)
var count, limit: integer;
begin
  count := 0; limit := 10;
  while count > 0 and count < limit do
    count := cuont + 1
  end
end.
