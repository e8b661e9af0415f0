<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#"><Description><sourceImageInformation><fileName>scan.png</fileName></sourceImageInformation></Description>
<Layout><Page ID="p" WIDTH="200" HEIGHT="40"><PrintSpace><TextBlock ID="b"><TextLine>
<String ID="w0" CONTENT="Her" HPOS="0" VPOS="10" WIDTH="30" HEIGHT="20" WC="0.9"/><SP/>
<String ID="w1" CONTENT="motber" HPOS="40" VPOS="10" WIDTH="60" HEIGHT="20" WC="0.5"/><SP/>
<String ID="w2" CONTENT="turned" HPOS="110" VPOS="10" WIDTH="60" HEIGHT="20" WC="0.8"/>
</TextLine></TextBlock></PrintSpace></Page></Layout></alto>
