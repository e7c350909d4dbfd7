# make check                  runs the public testcases
# make check ONLY=write       runs one group, or one testcase such as write/append
# make pack ROLL=12345678     writes 12345678.tar.gz to hand in
# make clean                  removes what was built

.PHONY: all check pack clean always

all: $(if $(ROLL),pack,check)

check pack:
	@sh .checker/make.sh $@

%.tar.gz: export ROLL = $*
%.tar.gz: always
	@sh .checker/make.sh pack

clean:
	rm -rf .build a.out simplefs
