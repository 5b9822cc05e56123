(* lab2: typed globals and arrays. The sieve of Eratosthenes. *)
var crossed: array 40 of boolean;
var p, multiple: integer;

begin
  p := 2;
  while p < 40 do
    if not crossed[p] then
      print p;
      multiple := p * p;
      while multiple < 40 do
        crossed[multiple] := true; multiple := multiple + p
      end
    end;
    p := p + 1
  end;
  newline
end.

(*<<
 2 3 5 7 11 13 17 19 23 29 31 37
>>*)
