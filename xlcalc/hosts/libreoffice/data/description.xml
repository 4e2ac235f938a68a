<?xml version="1.0" encoding="UTF-8"?>
<description xmlns="http://openoffice.org/extensions/description/2006"
  xmlns:lo="http://libreoffice.org/extensions/description/2011">
  <identifier value="{identifier}"/>
  <version value="{version}"/>
  <display-name><name lang="en">xlcalc: thermal calculation of valves and heat exchangers</name></display-name>
  <dependencies>
    <lo:LibreOffice-minimal-version value="7.4" name="LibreOffice 7.4 or later"/>
  </dependencies>
</description>
