check:
  # This image has gcc as well.
  image: node:24
  timeout: 10 minutes
  script:
    - npm install
    - npm run --silent test -- --format junit > junit.xml || true
    - npm test
  artifacts:
    when: always
    reports:
      junit: junit.xml
